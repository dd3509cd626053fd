#include "ground/sources/receiver/omissions.h"

#include <fmt/core.h>

#include <utility>

#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

// Enough for a Description to have had its turn on the thinnest link.
constexpr int snapshots_before_description = 100;
constexpr Millis description_comes_within = 30_s;
/// For what should be in nearly every packet of its kind.
constexpr int packets_before_habit = 20;
constexpr int descriptions_before_limits = 3;
constexpr Millis habit_shows_within = 10_s;
constexpr int intervals_between_sparse_snapshots = 20;

}  // namespace

bool Omissions::Wait::runs_out(Millis time, int most_packets, Millis longest) {
  if (over) return false;
  if (packets == 0) from = time;
  if (packets < most_packets) ++packets;
  over = packets == most_packets && time - from >= longest;
  return over;
}

void Omissions::hear(const Packet& packet, std::optional<Millis> live_interval, std::uint64_t gaps,
                     Breaches& breaches) {
  // The link may have lost just what is awaited.
  if (std::exchange(gaps_, gaps) != gaps) description_.packets = live_.packets = pace_.packets = 0;

  if (const auto* piece = std::get_if<DescriptionPart>(&packet.body)) {
    hear(*piece, packet.time, breaches);
  } else if (const auto* part = std::get_if<SnapshotPart>(&packet.body)) {
    const Snapshot& snapshot = part->snapshot;
    if (snapshot.origin != Origin::live) return hear_repeat(packet.time, breaches);
    hear_live(snapshot.status, packet.time, breaches);
    if (!snapshot.status.flags.has(Flag::asleep)) check_pace(packet.time, live_interval, breaches);
  }
  if (packet.tells_uptime()) uptime_ = packet.time;
}

void Omissions::hear(const DescriptionPart& part, Millis time, Breaches& breaches) {
  description_.over = true;
  if (part.limit_count != 0 || !part.limits.empty()) limits_.over = true;
  if (!limits_.runs_out(time, descriptions_before_limits, habit_shows_within)) return;
  breaches.push_back({"Description.limits", "is empty, so no reading can raise a warning",
                      "Send each limit's fault and trip"});
}

void Omissions::hear_live(const Status& status, Millis time, Breaches& breaches) {
  live_.over = true;
  if (description_.runs_out(time, snapshots_before_description, description_comes_within)) {
    breaches.push_back({"Packet.description",
                        "does not come, so there are no limits and no reading can raise a warning",
                        "Send a Description every few seconds"});
  }
  if (status.state != State::unknown) state_.over = true;
  if (state_.runs_out(time, packets_before_habit, 0_ms)) {
    breaches.push_back({"Snapshot.state",
                        "is left out, so the station cannot tell whether the pack is connected",
                        "Send the state in every snapshot"});
  }
}

void Omissions::hear_repeat(Millis time, Breaches& breaches) {
  const bool is_of_the_present = uptime_ && time >= *uptime_;
  if (!is_of_the_present || !live_.runs_out(time, packets_before_habit, habit_shows_within)) return;
  breaches.push_back({"Snapshot.origin",
                      "is never ORIGIN_LIVE, so no reading is shown as live or raises a warning",
                      "Leave it out of a snapshot of the present"});
}

// By the car's clock alone, since a capture or a simulator may outrun the station's.
void Omissions::check_pace(Millis time, std::optional<Millis> live_interval, Breaches& breaches) {
  const Millis step = time - std::exchange(last_live_, time).value_or(time);
  if (step == 0_ms || !live_interval) return;
  if (step < *live_interval * intervals_between_sparse_snapshots) {
    pace_.packets = 0;
  } else if (pace_.runs_out(time, packets_before_habit, 0_ms)) {
    breaches.push_back(
        {"Packet.time_ms",
         fmt::format("puts snapshots {} apart, so each looks like the end of an outage",
                     duration_text(step)),
         "Send milliseconds, not microseconds, or a Description.live_interval_ms that says so"});
  }
}

}  // namespace packwatch::ground
