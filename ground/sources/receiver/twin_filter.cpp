#include "ground/sources/receiver/twin_filter.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace packwatch::ground {
namespace {

/// No link is so far out of order, so a boot that speaks on for this long is alive.
constexpr Millis outlives_by = 1_s;
constexpr Millis uptime_slack = 5_s;
constexpr Millis doubt_lasts = 3_s;
constexpr std::size_t most_held = 512;
constexpr std::size_t most_newcomers = 16;
constexpr std::size_t most_twins = 256;

constexpr const char* twin_remedy = "Give our car a car_id of its own.";

/// Whether this packet of the boot before shows that it lives on beside the boot that `met` it.
bool outlives(const Arrival& arrival, const std::map<std::size_t, Millis>& met) {
  // On another link it may only be late.
  const auto meeting = met.find(arrival.link);
  return meeting != met.end() && arrival.packet.time > meeting->second + outlives_by;
}

}  // namespace

TwinFilter::Boot::Boot(const Arrival& first)
    : id(first.packet.boot_id), first_heard(first.now.steady), heard(first.now.steady) {}

bool TwinFilter::Boot::hear(const Arrival& arrival) {
  links.insert(arrival.link);
  const Millis time = arrival.packet.time;
  if (!arrival.packet.tells_uptime() || time <= uptime) return false;
  if (std::exchange(only_in_log, false) || !uptime) {
    first_uptime = time;
    first_heard = arrival.now.steady;
  }
  uptime = time;
  heard = arrival.now.steady;
  started = std::min(heard - time, started.value_or(heard - time));
  return true;
}

bool TwinFilter::Boot::keeps_time() const {
  if (!started || only_in_log) return started.has_value();
  return *uptime - first_uptime <= (heard - first_heard) * 2 + 1_s;
}

Millis TwinFilter::Boot::lag() const {
  return started && !only_in_log ? heard - (*started + *uptime) : 0_ms;
}

void TwinFilter::start(bool is_recording) {
  is_recording_ = is_recording;
  known_ = {};
}

void TwinFilter::hear(Arrival arrival, Millis live_interval) {
  if (known_.car_id != arrival.packet.car_id) begin(arrival);
  const std::uint32_t boot = arrival.packet.boot_id;
  if (boot == known_.ours->id) return hear_ours(std::move(arrival));
  if (known_.twins.contains(boot)) {
    known_.twin_heard = arrival.now.steady;
    return sinks_.twins(arrival.packet);
  }
  if (known_.former && boot == known_.former->id) return hear_former(std::move(arrival));
  if (timeline_.log_time(boot, arrival.packet.time)) return sinks_.ours(std::move(arrival));
  hear_newcomer(std::move(arrival), live_interval);
}

void TwinFilter::flush() { follow_earlier(known_.newcomers_seen); }

// The boot that the log ends with may well be running still.
void TwinFilter::begin(const Arrival& first) {
  known_ = {first.packet.car_id, Boot{first}};
  const Segment* const last = timeline_.last();
  if (is_recording_ || !last || last->car_id != first.packet.car_id || !last->wall_start) return;
  Boot& ours = *known_.ours;
  const Millis length = timeline_.end() - last->start;
  const Millis silence = first.now.wall - (*last->wall_start + length);
  ours.id = last->boot_id;
  ours.only_in_log = true;
  ours.uptime = last->car_start + length;
  if (silence >= 0_ms) ours.started = first.now.steady - silence - *ours.uptime;
}

void TwinFilter::hear_ours(Arrival arrival) {
  const bool rose = known_.ours->hear(arrival);
  for (auto each = known_.newcomers.begin(); rose && each != known_.newcomers.end();) {
    Newcomer& newcomer = each->second;
    newcomer.alone_from = newcomer.boot.uptime;
    newcomer.contested = newcomer.contested || newcomer.boot.met.contains(arrival.link);
    if (!outlives(arrival, newcomer.boot.met)) {
      ++each;
      continue;
    }
    mark_twin(newcomer.boot,
              "The station keeps to the one that it heard first, and cannot tell "
              "by itself that this is ours.");
    ignore_held(newcomer);
    each = known_.newcomers.erase(each);
  }
  if (known_.twin_may_have_rebooted) check_restart();
  sinks_.ours(std::move(arrival));
}

// The restart was ours if the twin speaks on.
void TwinFilter::check_restart() {
  const Boot& ours = *known_.ours;
  if (ours.heard - ours.first_heard < doubt_lasts) return;
  known_.twin_may_have_rebooted = false;
  if (known_.twin_heard >= ours.first_heard + outlives_by) return;
  sinks_.tell(fmt::format(
      "One of the two cars with car_id {} has restarted, and the station cannot tell which. It "
      "records that one as ours. {}",
      *known_.car_id, twin_remedy));
}

void TwinFilter::hear_former(Arrival arrival) {
  if (known_.former->hear(arrival) && outlives(arrival, known_.ours->met)) {
    known_.told_of_twin = false;  // What the log now holds must be said.
    mark_twin(*known_.ours,
              "What looked like the last restart in this log was the other car. The station is "
              "back with the first.");
    known_.twin_may_have_rebooted = false;
    known_.ours = std::exchange(known_.former, std::nullopt);
    arrival.resumes = true;
  }
  sinks_.ours(std::move(arrival));
}

void TwinFilter::hear_newcomer(Arrival arrival, Millis live_interval) {
  const std::uint32_t id = arrival.packet.boot_id;
  if (!known_.newcomers.contains(id)) {
    if (known_.newcomers.size() == most_newcomers) flush();
    if (known_.newcomers.size() == most_newcomers) return sinks_.twins(arrival.packet);
    known_.newcomers.emplace(id, Newcomer{Boot{arrival}, known_.newcomers_seen++});
  }
  Newcomer& newcomer = known_.newcomers.at(id);
  const Boot& ours = *known_.ours;
  const Moment now = arrival.now;
  // With no time gone by, as in a burst, an uptime that starts again is all there is to go by.
  const bool in_a_burst = now.steady == ours.first_heard && !ours.only_in_log &&
                          arrival.packet.time < std::min(uptime_slack, ours.uptime.value_or(0_ms));
  const bool timed = !is_recording_ && !in_a_burst && ours.keeps_time();
  // A link that has yet to reach our boot may be carrying an earlier one.
  if (ours.links.empty() || ours.links.contains(arrival.link))
    newcomer.boot.met.try_emplace(arrival.link, ours.uptime.value_or(0_ms));
  newcomer.boot.hear(arrival);
  if (!newcomer.alone_from) newcomer.alone_from = newcomer.boot.uptime;
  if (timed && arrival.packet.tells_uptime()) {
    const Millis silence = now.steady - (*ours.started + *ours.uptime);
    newcomer.too_old = arrival.packet.time > silence + uptime_slack;
  }
  if (newcomer.held.size() == most_held) {
    sinks_.twins(newcomer.held.front().packet);
    newcomer.held.pop_front();
  }
  newcomer.held.push_back(std::move(arrival));

  if (timed || is_recording_) {
    if (!newcomer.boot.uptime || !ours_is_silent(newcomer, now, live_interval)) return;
    if (newcomer.too_old) return doubt(newcomer, now);
  }
  follow_earlier(newcomer.serial);
  follow(id);
}

// A real reboot waits for this, so on a live link it is as short as one missed snapshot.
bool TwinFilter::ours_is_silent(const Newcomer& newcomer, Moment now, Millis live_interval) const {
  Millis wait = live_interval * 3 / 2;
  if (newcomer.contested || is_recording_) wait = std::max(wait, outlives_by);
  return *newcomer.boot.uptime - *newcomer.alone_from >= wait ||
         (!is_recording_ && now.steady - known_.ours->heard >= wait);
}

void TwinFilter::doubt(const Newcomer& newcomer, Moment now) {
  if (now.steady - std::max(known_.ours->heard, newcomer.boot.first_heard) < doubt_lasts) return;
  sinks_.tell(fmt::format(
      "A car with our car_id, {}, seems to have been running before ours fell silent. The station "
      "cannot tell whether it is another car, or ours restarted behind a slow link, and records it "
      "as ours. If it is not, give our car a car_id of its own.",
      *known_.car_id));
  follow(newcomer.boot.id);
}

void TwinFilter::follow_earlier(std::uint64_t serial) {
  std::map<std::uint64_t, std::uint32_t> earlier;
  for (const auto& [id, newcomer] : known_.newcomers) {
    if (newcomer.serial < serial && !newcomer.contested && !newcomer.too_old)
      earlier[newcomer.serial] = id;
  }
  for (const auto& [order, id] : earlier) follow(id);
}

void TwinFilter::follow(std::uint32_t boot_id) {
  Newcomer newcomer = std::move(known_.newcomers.extract(boot_id).mapped());
  for (auto& [id, other] : known_.newcomers) other.boot.met.clear();  // It met the boot before.
  known_.twin_may_have_rebooted =
      !is_recording_ && known_.twin_heard >= known_.ours->heard - outlives_by;
  // It came through the same queue, so it may be as much older than it looks.
  if (auto& started = newcomer.boot.started) started = *started - known_.ours->lag();
  known_.former = std::exchange(known_.ours, std::move(newcomer.boot));
  for (Arrival& each : newcomer.held) sinks_.ours(std::move(each));
}

void TwinFilter::ignore_held(Newcomer& newcomer) const {
  for (const Arrival& each : std::exchange(newcomer.held, {})) sinks_.twins(each.packet);
}

void TwinFilter::mark_twin(const Boot& twin, const char* outcome) {
  if (known_.twins.size() >= most_twins) known_.twins.clear();
  known_.twins.insert(twin.id);
  known_.twin_heard = twin.heard;
  if (std::exchange(known_.told_of_twin, true)) return;
  sinks_.tell(
      fmt::format("Two cars send with car_id {}. {} {}", *known_.car_id, outcome, twin_remedy));
}

}  // namespace packwatch::ground
