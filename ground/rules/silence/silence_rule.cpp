#include "ground/rules/silence/silence_rule.h"

#include <algorithm>

#include "ground/wording/wording.h"

namespace packwatch::ground {

std::vector<Condition> SilenceRule::conditions(Moment now) const {
  const Snapshot* const latest = pack().incoming(now);
  if (!latest) return {};
  const Millis silent_after = std::max(5_s, pack().stale_after() * 2);
  std::vector<Symptom> silent;
  std::optional<Finding> unheard;
  const auto judge = [&](const Channel& channel, Place place, std::size_t number) {
    if (channel.heard_at && latest->time - *channel.heard_at < pack().stale_after()) return;
    const Finding finding{.place = place, .channel = static_cast<std::uint16_t>(number)};
    if (channel.missed_for >= silent_after) silent.push_back({finding});
    if (!unheard) unheard = finding;
  };
  for (std::size_t i = 0; i < cells_.size(); ++i) judge(cells_[i], Place::cell, i + 1);
  for (std::size_t i = 0; i < sensors_.size(); ++i) judge(sensors_[i], Place::sensor, i + 1);
  // A car that has never sent a current has no sensor for it.
  if (current_.heard_at) judge(current_, Place::current_sensor, 0);

  const auto words = [this](const Finding& finding) {
    return "Nothing is heard of " + std::string{finding.channel == 0 ? "the " : ""} +
           place_text(finding.place, finding.channel, pack().segments());
  };
  Condition gap{.key = "silent", .headline = "DATA INCOMPLETE"};
  if (!silent.empty()) return {std::move(gap).with(silent, words)};
  if (!unheard && pack().description()) return {};
  gap.text = unheard ? words(*unheard) : "Waiting for the car's limits";
  gap.voice = Condition::Voice::quiet;
  gap.urgency = Urgency::idle;
  return {gap};
}

void SilenceRule::on_segment(const Segment& /*segment*/) {
  cells_.clear();
  sensors_.clear();
  current_ = {};
}

void SilenceRule::on_newest(const Snapshot& snapshot) {
  const auto hear_row = [&](std::vector<Channel>& row, const auto& readings, std::size_t described,
                            bool summarised) {
    row.resize(std::max({row.size(), readings.size(), described}));
    for (std::size_t i = 0; i < row.size(); ++i) {
      const bool sent = i < readings.size() && readings[i].validity() != Validity::missing;
      hear(row[i], sent || summarised, snapshot.time);
    }
  };
  // On a thin link the summary speaks for the channels whose turn it is not.
  const Layout layout = pack().description() ? pack().description()->layout : Layout{};
  const Summary summary = snapshot.summary.value_or(Summary{});
  hear_row(cells_, snapshot.cells, layout.cells, summary.pack.valid());
  hear_row(sensors_, snapshot.sensors, layout.sensors, summary.hottest.has_value());
  // A lost current sensor is latched, and has had that alarm.
  const bool told = current_.heard_at && snapshot.status.present.has(Fault::sensor_lost);
  hear(current_, snapshot.status.current.valid() || told, snapshot.time);
  last_time_ = snapshot.time;
}

void SilenceRule::hear(Channel& channel, bool heard, Millis time) const {
  if (heard) {
    channel = {time};
  } else if (last_time_) {
    channel.missed_for += std::clamp(time - *last_time_, 0_ms, pack().stale_after() / 3);
  }
}

}  // namespace packwatch::ground
