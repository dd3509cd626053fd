#include "ground/rules/heating/heating_rule.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "common/text/strings.h"
#include "db/reader.h"
#include "ground/rules/sensors_heard.h"
#include "ground/rules/trips/trip_rule.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

/// The car keeps 400 s of history.
constexpr Millis refilled_within = 420_s;
constexpr Millis gone_over_every = 500_ms;
/// What is over can wait until the refill has brought its peak.
constexpr Millis refill_pauses_for = 3_s;

HeatWatch::Marks marks_of(const Limits& limits) {
  HeatWatch::Marks marks;
  for (const Limit<Decicelsius>& limit : limits.temperature) {
    if (limit.fault == Fault::supplemental_over_temperature_discharge)
      marks.supplemental_trip = limit.trip;
    if (limit.fault != Fault::over_temperature_discharge) continue;
    marks.warn = limit.warn;
    marks.trip = limit.trip;
  }
  return marks;
}

HeatWatch::Look look_at(const Snapshot& snapshot, bool latched) {
  const Status& status = snapshot.status;
  const bool connected =
      status.any_contactor_closed() || status.flags.has(Flag::contactors_unknown);
  HeatWatch::Look look{
      latched, connected && (!status.current.valid() || status.current.value().magnitude() >= 1_A),
      sensors_with_hottest(snapshot)};
  look.sensors.insert(look.sensors.begin(), snapshot.gauges.supplemental().temperature);
  return look;
}

Finding finding_at(std::size_t sensor, Decicelsius value) {
  if (sensor == 0)
    return {Fault::supplemental_over_temperature_discharge, Place::supplemental, 0, value.count};
  return {Fault::over_temperature_discharge, Place::sensor, static_cast<std::uint16_t>(sensor),
          value.count};
}

}  // namespace

HeatingRule::HeatingRule(RuleContext& context, const db::Reader& past)
    : Rule(context), marks_(marks_of(pack().limits())) {
  if (const std::vector<Segment> boots = past.segments(); !boots.empty())
    car_id_ = boots.back().car_id;
}

// It holds with no link too, since losing the link makes the pack no cooler.
std::vector<Condition> HeatingRule::conditions(Moment /*now*/) const {
  std::vector<Symptom> heating;
  for (const HeatWatch::Sensor& sensor : watch_.sensors()) {
    if (!sensor.spell) continue;
    heating.push_back({.finding = finding_at(sensor.spell->sensor, sensor.last),
                       .step = HeatWatch::clearly_hotter.count,
                       .occasion = sensor.climbs});
  }
  if (heating.empty()) return {};
  std::ranges::stable_sort(heating, std::greater{}, [](const Symptom& each) {
    return std::pair{each.finding.place == Place::sensor, each.finding.value};
  });
  const bool of_the_pack = heating.front().finding.place == Place::sensor;
  return {Condition{
      .key = "heating",
      .severity = Severity::critical,
      .headline = of_the_pack ? "PACK HEATING, KEEP BACK" : "SUPPLEMENTAL HEATING, KEEP BACK",
      .voice = Condition::Voice::emergency,
      .advice = "Treat it as a fire. Get everyone away and upwind, leave the box shut, "
                "and call the officials"}
              .with(heating, [this](const Finding& finding) { return words_for(finding); })};
}

std::string HeatingRule::words_for(const Finding& finding) const {
  const HeatWatch::Sensor& sensor = watch_.sensors()[finding.channel];
  const std::string lead =
      "Heating: " + place_text(finding.place, finding.channel, pack().segments());
  const std::string peak = with_unit(sensor.spell->peak);
  if (sensor.validity == Validity::implausible)
    return fmt::format("{} reached {}, and may now be off its scale", lead, peak);
  if (sensor.validity != Validity::valid)
    return fmt::format("{} reached {}, and then: {}", lead, peak, doubt_text(sensor.validity));
  if (!sensor.climbing)
    return fmt::format("{} at {}, down from {}", lead, with_unit(sensor.last), peak);
  return fmt::format("{} at {}, up {}", lead, with_unit(sensor.last),
                     with_unit(sensor.last - sensor.spell->from));
}

bool HeatingRule::is_heating(const Finding& finding) const {
  const bool is_a_temperature =
      info(finding.fault).unit == &celsius && info(finding.fault).side == Side::high;
  return is_a_temperature && finding.channel < watch_.sensors().size() &&
         watch_.sensors()[finding.channel].spell;
}

void HeatingRule::on_description(const Segment& /*segment*/, const Description& car) {
  marks_ = marks_of(car.limits);
}

void HeatingRule::on_segment(const Segment& segment) {
  const bool is_a_file = segment.car_id == 0 && context_.from_recording();
  if (std::exchange(car_id_, segment.car_id) == segment.car_id && !is_a_file) return;
  watch_ = before_ = {};
  looks_.clear();
}

void HeatingRule::on_snapshot(const Snapshot& snapshot) {
  const bool is_newest = snapshot.time > heard_until_ && snapshot.origin == Origin::live &&
                         pack().latest() && snapshot.time == pack().latest()->time;
  // The readings at a trip are those from just before it latched.
  const bool latched = !snapshot.status.latched.empty() || snapshot.origin == Origin::at_trip;
  if (is_newest) sent_as_latched_ = latched;
  if (is_newest || (!latched && looks_.empty())) return;
  HeatWatch::Look look = look_at(snapshot, latched);
  look.loaded = look.loaded && snapshot.origin != Origin::at_trip;
  // It has every sensor, where the trip itself had one.
  if (const auto known = looks_.find(snapshot.time); snapshot.origin == Origin::at_trip &&
                                                     known != looks_.end() &&
                                                     known->second.sensors != look.sensors)
    looks_.erase(known);
  hear_late(snapshot.time, std::move(look));
}

void HeatingRule::on_trip(const Trip& trip) {
  // The latch before it may have been cleared unheard, and the pack have warmed in use since.
  if (trip.time && !looks_.empty() && looks_.begin()->first < *trip.time)
    hear_late(*trip.time - 1_ms, {});

  // Its own value may be all that is left of a trip from before a power cut.
  const Finding& finding = trip.finding;
  if (finding.place != Place::sensor || !finding.value || info(finding.fault).unit != &celsius ||
      finding.channel < 1 || finding.channel > max_sensors)
    return;
  HeatWatch::Look look{.latched = true};
  look.sensors.resize(finding.channel + 1U);
  look.sensors.back() = Decicelsius{*finding.value};
  hear_late(context_.rule<TripRule>().tally().time_of(trip), std::move(look));
}

void HeatingRule::hear_late(Millis time, HeatWatch::Look look) {
  if (time <= forgotten_until_ || looks_.contains(time)) return;
  looks_[time] = std::move(look);
  late_at_ = context_.now().steady;
  is_behind_ = true;
}

void HeatingRule::on_newest(const Snapshot& snapshot) {
  const Millis now = context_.now().steady;
  if (is_behind_ && (now - gone_over_at_).magnitude() >= gone_over_every) go_over_it_again();
  hear_in_order(snapshot, sent_as_latched_);
  if (!late_at_ || (now - *late_at_).magnitude() >= refill_pauses_for) tell_of_the_ended();
}

void HeatingRule::on_logged(const Snapshot& snapshot) {
  hear_in_order(snapshot, !snapshot.status.latched.empty());
  for (const HeatWatch::Spell& spell : std::exchange(ended_, {})) note_as_told(spell);
}

void HeatingRule::finish() {
  if (is_behind_) go_over_it_again();
  tell_of_the_ended();
}

void HeatingRule::hear_in_order(const Snapshot& snapshot, bool latched) {
  if (snapshot.time <= heard_until_) return;  // A capture may go over what the log has already.
  heard_until_ = snapshot.time;
  HeatWatch::Look look = look_at(snapshot, latched);
  watch_.hear(snapshot.time, look, marks_);
  std::ranges::move(watch_.take_ended(), std::back_inserter(ended_));
  for (const HeatWatch::Sensor& sensor : watch_.sensors()) {
    if (sensor.spell) note_as_told(*sensor.spell);  // It is a condition.
  }

  // A pack that is running needs no looks kept, but for the one that ends a latch.
  const bool ends_a_latch = !looks_.empty() && looks_.rbegin()->second.latched;
  const bool too_hot = std::ranges::any_of(
      look.sensors, [&](const auto& each) { return each.value() >= marks_.trip; });
  if (look.latched || ends_a_latch || too_hot || watch_.any_heating())
    looks_.insert_or_assign(snapshot.time, std::move(look));
  for (auto old = looks_.begin();
       old != looks_.end() && snapshot.time - old->first > refilled_within;
       old = looks_.erase(old)) {
    before_.hear(old->first, old->second, marks_);
    before_.take_ended();
    forgotten_until_ = old->first;
  }
}

void HeatingRule::go_over_it_again() {
  is_behind_ = false;
  gone_over_at_ = context_.now().steady;
  watch_ = before_;
  for (const auto& [time, look] : looks_) watch_.hear(time, look, marks_);
  ended_ = watch_.take_ended();
}

const HeatWatch::Spell* HeatingRule::told_of(const HeatWatch::Spell& spell) const {
  const auto found = std::find_if(told_.rbegin(), told_.rend(), [&](const HeatWatch::Spell& told) {
    return told.sensor == spell.sensor && told.span.low <= spell.span.high &&
           spell.span.low <= told.span.high + 1_s;
  });
  return found == told_.rend() ? nullptr : &*found;
}

void HeatingRule::note_as_told(const HeatWatch::Spell& spell) {
  if (const HeatWatch::Spell* const known = told_of(spell))
    told_.erase(told_.begin() + (known - told_.data()));
  told_.push_back(spell);
}

void HeatingRule::tell_of_the_ended() {
  late_at_.reset();
  std::optional<HeatWatch::Spell> worst;
  for (const HeatWatch::Spell& spell : std::exchange(ended_, {})) {
    const HeatWatch::Spell* const told = told_of(spell);
    if (told && spell.peak < told->peak + HeatWatch::clearly_hotter) continue;
    note_as_told(spell);
    if (!worst || spell.peak > worst->peak) worst = spell;
  }
  if (!worst) return;
  const Finding peak = finding_at(worst->sensor, worst->peak);
  context_.raise(
      {.key = fmt::format("heating:{}-{}", worst->span.low.count, worst->peak.count),
       .severity = Severity::critical,
       .text = fmt::format("While unheard, the pack heated after its trip: {} reached {}. It "
                           "has cooled since. Do not run it until it has been inspected",
                           place_text(peak.place, peak.channel, pack().segments()),
                           with_unit(worst->peak)),
       .about = peak},
      worst->span.low);
}

}  // namespace packwatch::ground
