#include "ground/sources/import/pack_mapper.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "common/fingerprint.h"
#include "common/measures/margin.h"
#include "common/measures/median.h"
#include "common/text/input_error.h"

namespace packwatch::ground {
namespace {

constexpr Millis quickest_snapshots = 20_ms;
constexpr Millis first_round_awaited = 1_s;
constexpr Millis steady_signal_logged_every = 1_s;
constexpr Milliamps charging_from = 500_mA;

template <class Q>
Reading<Q> only_reading(ReadingRow& row, Millis time) {
  const std::vector<Reading<Q>> readings = row.take_readings<Q>(time);
  return readings.empty() ? Reading<Q>{} : readings[0];
}

/// A thermistor with a bad contact reads cold, in leaps. Heat is never doubted in this way.
void distrust_cold_glitches(std::vector<Reading<Decicelsius>>& sensors, const ReadingRow& row,
                            Millis time) {
  constexpr double colder_by = 5;
  constexpr Millis suspect_for = 300_s;
  std::vector<double> degrees;
  degrees.reserve(sensors.size());
  for (const Reading<Decicelsius>& sensor : sensors)
    degrees.push_back(sensor.valid() ? sensor.value().si() : NAN);
  const double usual = sensors.size() > 2 ? median_of(degrees) : NAN;
  for (std::size_t i = 0; i < sensors.size(); ++i) {
    if (row.places()[i]->leapt_at > time - suspect_for && degrees[i] < usual - colder_by)
      sensors[i] = Validity::implausible;
  }
}

/// When a logger loses its BMS it writes zeros. With no cell to be believed, no zero is.
void distrust_dropout(Snapshot& snapshot) {
  const auto doubt = [](auto& reading) {
    if (reading.valid() && reading.value().count == 0) reading = Validity::implausible;
  };
  const auto implausible = [](const auto& cell) {
    return cell.validity() == Validity::implausible;
  };
  if (std::ranges::any_of(snapshot.cells, &Reading<Millivolts>::valid) ||
      std::ranges::none_of(snapshot.cells, implausible))
    return;
  std::ranges::for_each(snapshot.sensors, doubt);
  doubt(snapshot.status.current);
  doubt(snapshot.status.charge);
}

}  // namespace

bool PackMapper::Watched::hear(const SignalRecord& record) {
  bool heard = false;
  for (const auto& [signal, value] : record.values) {
    if (std::isnan(value) || !std::ranges::binary_search(sources, signal)) continue;
    heard = true;
    holding.erase(signal);
    if (state->holds(value)) holding.insert(signal);
  }
  holds = !holding.empty();
  if (heard) cadence.hear(record.time);
  return heard;
}

PackMapper::PackMapper(const PackMap& map, const std::vector<SourceSignal>& among)
    : map_(map), flags_told_(map.faults.size()) {
  rows_.reserve(roles.size());
  for (const MappedReadings& readings : map.readings) rows_.emplace_back(readings, among);
  const auto watch = [&](const MappedState& state) {
    Watched watched{&state};
    for (const Match& match : required_matches(state.name, among))
      watched.sources.push_back(match.signal);
    std::ranges::sort(watched.sources);
    return watched;
  };
  if (map.contactors) contactors_ = watch(*map.contactors);
  for (const MappedFault& fault : map.faults) faults_.push_back(watch(fault.state));

  std::map<std::string, int> uses;
  for (const SourceSignal& signal : among) ++uses[signal.name];
  for (const SourceSignal& signal : among) {
    const bool of_the_pack =
        map.describes_a_pack() && std::ranges::any_of(rows_, [&](const ReadingRow& each) {
          return each.takes(logged_.size());
        });
    const std::string prefix = signal.message.empty() ? signal.unit : signal.message;
    logged_.push_back({of_the_pack ? "" : (uses[signal.name] > 1 ? prefix + "." : "") + signal.name,
                       signal.unit});
  }
}

void PackMapper::hear(const SignalRecord& record) {
  advance(record.time);
  if (news_ && record.time - news_->low >= quickest_snapshots &&
      row(Role::cells).would_replace(record))
    send_snapshot();
  bool news = contactors_ && contactors_->hear(record);
  for (ReadingRow& each : rows_) news = each.hear(record) || news;
  bool flag_changed = false;
  for (Watched& fault : faults_) {
    const bool held = fault.holds;
    news = fault.hear(record) || news;
    flag_changed = flag_changed || fault.holds != held;
  }
  if (news) news_ = {news_ ? news_->low : record.time, record.time};
  // A table with one cell to a row has no whole rows.
  if (news && ((record.whole_row && !map_.of(Role::cells).index) || flag_changed)) send_snapshot();
  if (listener_) log_other_signals(record);
}

void PackMapper::advance(Millis time) {
  const bool awaited = !last_sent_ && !row(Role::cells).all_heard();
  if (news_ && time - news_->low >= (awaited ? first_round_awaited : snapshot_period))
    send_snapshot();
}

void PackMapper::log_other_signals(const SignalRecord& record) {
  Samples samples{record.time + shift_};
  for (const auto& [signal, value] : record.values) {
    Logged& last = logged_[signal];
    const Millis wait = value == last.value ? steady_signal_logged_every : snapshot_period;
    if (last.name.empty() || !std::isfinite(value) || record.time - last.time < wait - 5_ms)
      continue;
    last.value = value;
    last.time = record.time;
    samples.values.push_back({last.name, last.unit, value});
  }
  if (!samples.values.empty()) listener_->on_samples(samples);
}

void PackMapper::send_snapshot() {
  const Millis time =
      std::max(std::exchange(news_, std::nullopt)->high, last_sent_.value_or(-1_ms) + 1_ms);
  if (last_sent_ && !listener_)
    ++steps_[snapshot_period * ((time - *last_sent_ + 80_ms).count / snapshot_period.count)];
  last_sent_ = time;
  const Snapshot snapshot = take_snapshot(time);
  if (!listener_ || !map_.describes_a_pack()) return;
  send_events(snapshot);
  listener_->on_snapshot(snapshot, true);
}

Snapshot PackMapper::take_snapshot(Millis time) {
  Snapshot snapshot{
      .time = time + shift_,
      .status = {.current = only_reading<Milliamps>(row(Role::current), time),
                 .speed = only_reading<Speed>(row(Role::speed), time),
                 .charge = only_reading<Centipercent>(row(Role::state_of_charge), time)},
      .cells = row(Role::cells).take_readings<Millivolts>(time),
      .sensors = row(Role::temperatures).take_readings<Decicelsius>(time)};
  std::size_t cell = 0;
  for (const ReadingRow::Place* const place : row(Role::cells).places()) {
    if (place->bleeding) {
      snapshot.bleeding.resize(cell / 8 + 1);
      snapshot.bleeding.back() |= static_cast<std::uint8_t>(1U << cell % 8);
    }
    ++cell;
  }
  distrust_dropout(snapshot);
  distrust_cold_glitches(snapshot.sensors, row(Role::temperatures), time);
  fill_state(snapshot.status, time);
  // The flags are the latch. Whether a cause is still there, only the map's limits can say.
  for (const Margin& margin : margins(map_.limits, snapshot.survey())) {
    if (margin.room <= 0 && snapshot.status.latched.has(margin.nearest.fault))
      snapshot.status.present.add(margin.nearest.fault);
  }
  return snapshot;
}

void PackMapper::fill_state(Status& status, Millis time) const {
  const bool contactors_known = contactors_ && contactors_->cadence.fresh(time);
  bool faults_known = false;
  for (std::size_t i = 0; i < faults_.size(); ++i) {
    faults_known = faults_known || faults_[i].cadence.fresh(time);
    if (faults_[i].holds) status.latched.add(map_.faults[i].kind);  // Silence clears nothing.
  }
  status.flags.set(Flag::contactors_unknown, !contactors_known);
  status.flags.set(Flag::faults_unknown, !faults_known);
  status.flags.set(Flag::positive_closed, contactors_known && contactors_->holds);
  status.flags.set(Flag::stopped, status.speed.valid() && status.speed.value().magnitude() < 1_kmh);
  status.flags.set(Flag::charging, status.current.value() >= charging_from);
  if (contactors_known) status.state = contactors_->holds ? State::closed : State::open;
  if (!status.latched.empty()) status.state = State::fault;
}

void PackMapper::send_events(const Snapshot& snapshot) {
  const Status& status = snapshot.status;
  const auto send = [&](EventKind kind, Fault fault = Fault::none, bool first = false) {
    listener_->on_event({boot_id_, ++events_, snapshot.time, kind, {fault}, first});
  };
  bool first = told_.latched.empty();
  for (const Fault fault : status.latched - told_.latched) {
    send(EventKind::trip, fault, first);
    if (!std::exchange(first, false)) continue;
    listener_->on_trip({boot_id_, events_, {fault}, snapshot.time});
    Snapshot frame = snapshot;
    frame.origin = Origin::at_trip;
    listener_->on_snapshot(frame, false);
  }
  for (std::size_t i = 0; i < faults_.size(); ++i) {
    if (faults_[i].holds && !flags_told_[i])
      listener_->on_remark(snapshot.time, "The BMS reports: " + map_.faults[i].text);
    flags_told_[i] = faults_[i].holds;
  }
  if (status.latched.empty() && !told_.latched.empty()) send(EventKind::cleared);
  told_.latched = status.latched;
  if (status.flags.has(Flag::contactors_unknown) ||
      status.any_contactor_closed() == told_.any_contactor_closed())
    return;
  send(status.any_contactor_closed() ? EventKind::closed : EventKind::opened);
  told_.flags = status.flags;
}

Description PackMapper::settle() {
  for (const auto& [role, most] :
       {std::pair{Role::cells, max_cells}, {Role::temperatures, max_sensors}}) {
    if (row(role).count_in_use() <= most) continue;
    const MappedName& name = map_.of(role).names[0];
    throw InputError(
        name.file, name.line,
        fmt::format("this gives {} channels, and a log holds {}", row(role).count_in_use(), most),
        "Narrow the name, or list the values that mean absent in invalid");
  }
  for (ReadingRow& each : rows_) each.settle();
  layout_ = {static_cast<std::uint16_t>(row(Role::cells).places().size()), 1,
             static_cast<std::uint16_t>(row(Role::temperatures).places().size())};

  // The step that nineteen in twenty keep to.
  Millis interval = snapshot_period;
  std::int64_t left = 0;
  for (const auto& [step, count] : steps_) left += count;
  const std::int64_t rare = left / 20;
  for (auto step = steps_.begin(); left > rare; left -= (step++)->second)
    interval = std::max(interval, step->first);

  Fingerprint print;
  map_.limits.for_each(
      [&](const auto& limit) { print.add(static_cast<int>(limit.fault), limit.trip); });
  return {map_.name,
          print.value(),
          layout_,
          map_.capacity,
          false,
          {System::meters, System::other_bms},
          std::min(interval, 600_s),
          map_.limits,
          settle_segments()};
}

// A live pack with a silent module must still be watched, but its cells cannot be placed.
PackSegments PackMapper::settle_segments() try {
  segments_misfit_.clear();
  return map_.segments.segments_of(layout_);
} catch (const InputError& error) {
  segments_misfit_ = error.what() + std::string{" Until then no segment is named."};
  return {};
}

bool PackMapper::outgrown() const {
  return std::ranges::any_of(
      rows_, [](const ReadingRow& each) { return each.count_in_use() > each.places().size(); });
}

void PackMapper::forget_values() {
  for (ReadingRow& each : rows_) each.forget_values();
  if (contactors_) contactors_ = {contactors_->state, contactors_->sources};
  for (Watched& fault : faults_) fault = {fault.state, fault.sources};
  news_.reset();
  last_sent_.reset();
}

void PackMapper::start(Listener& listener, std::uint32_t boot_id, Millis shift) {
  listener_ = &listener;
  boot_id_ = boot_id;
  shift_ = shift;
  if (!segments_misfit_.empty()) listener.on_notice("segments", segments_misfit_);
}

}  // namespace packwatch::ground
