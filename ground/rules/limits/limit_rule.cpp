#include "ground/rules/limits/limit_rule.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "common/text/names.h"
#include "ground/rules/heating/heating_rule.h"
#include "ground/rules/limits/symptoms.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

constexpr Millis trip_speaks_for = 500_ms;
constexpr Millis trip_heard_within = 2_s;

bool has_reached(const Finding& finding) {
  return info(finding.fault).side == Side::high ? finding.value >= finding.limit
                                                : finding.value <= finding.limit;
}

std::string warning_text(const Finding& finding, const PackSegments& segments) {
  const Fault fault = finding.fault;
  const std::string detail = detail_text(finding, segments);
  if (info(fault).only_while_charging && !is_supplemental(fault)) {
    return fmt::format("{} for charging or regeneration: {}",
                       info(fault).side == Side::high ? "Hot" : "Cold", detail);
  }
  return fmt::format("{} {}: {}", has_reached(finding) ? "At" : "Near", titles_of({fault}), detail);
}

/// For a limit that is reached, and at which the car does not trip or has not.
Condition call_to_act(const std::string& key, std::vector<Symptom> symptoms, bool passive,
                      const LivePack& pack) {
  std::erase_if(symptoms, [](const Symptom& each) { return !has_reached(each.finding); });
  const char* headline = passive ? "DRIVER MUST ACT" : "THE CAR HAS NOT TRIPPED";
  if (pack.systems().has(System::other_bms)) headline = "LIMIT CROSSED";
  const std::string lead = passive ? "Tell the driver to stop. "
                                   : "The car should have tripped. Stop it, and switch off. ";
  return Condition{key, Severity::critical, "", headline}.with(
      std::move(symptoms), [&pack, lead](const Finding& finding) {
        return lead + finding_text(finding, pack.segments());
      });
}

/// Whether one of `conditions` has the same reading, going the same way.
bool is_among(const Finding& finding, const std::vector<Condition>& conditions) {
  return std::ranges::any_of(conditions, [&](const Condition& condition) {
    return std::ranges::any_of(condition.symptoms, [&](const Symptom& each) {
      const Finding& other = each.finding;
      return !each.only_close && other.place == finding.place && other.channel == finding.channel &&
             info(other.fault).unit == info(finding.fault).unit &&
             info(other.fault).side == info(finding.fault).side;
    });
  });
}

template <class Q>
void add_doubts(const std::vector<Reading<Q>>& row, Place place, std::vector<Symptom>& symptoms) {
  for (std::size_t i = 0; i < row.size(); ++i) {
    // A missing reading is a packet that the radio lost, until it has been missing for long.
    if (row[i].valid() || row[i].validity() == Validity::missing) continue;
    symptoms.push_back({{.place = place,
                         .channel = static_cast<std::uint16_t>(i + 1),
                         .reason = reason_for(row[i].validity())}});
  }
}

void add_flagged(const Status& status, std::vector<Condition>& found) {
  for (const auto& [flag, reason] :
       {std::pair{Flag::current_reads_nothing, Reason::current_reads_nothing},
        {Flag::pack_voltage_disagrees, Reason::pack_voltage_disagrees}}) {
    if (status.flags.has(flag))
      found.push_back({std::string{name_of(reason)}, Severity::warning, cross_check_text(reason)});
  }
  if (status.flags.has(Flag::recovering)) {
    found.push_back({"recovering", Severity::warning,
                     "The flat pack is live, for charging only. Its fault is still latched"});
  }
}

}  // namespace

std::vector<Condition> LimitRule::conditions(Moment now) const {
  std::vector<Condition> found;
  const Snapshot* const latest = pack().incoming(now);
  if (!latest) return found;
  const Survey survey = latest->survey();
  const std::vector<Margin> all = margins(pack().limits(), survey);
  FaultSet judged;
  // A limit that holds only in a charge comes after those that could trip the car now.
  for (const bool in_force : {true, false}) {
    for (const Margin& margin : all) {
      const Fault fault = margin.nearest.fault;
      const bool holds =
          applies(fault, survey, pack().lately_charging()) || latest->status.latched.has(fault);
      if (margin.warning_bands > 1 + close_bands || holds != in_force || judged.has(fault))
        continue;
      judged.add(fault);
      add_limit(margin, all, in_force, found);
    }
  }
  add_untrusted(found);
  add_flagged(latest->status, found);
  if (latest->status.flags.has(Flag::driver_must_act) &&
      std::ranges::none_of(all, &Margin::passive)) {
    found.push_back({"driver_must_act", Severity::critical,
                     "Tell the driver to stop. The car says that a limit is reached",
                     "DRIVER MUST ACT"});
  }
  return found;
}

void LimitRule::on_newest(const Snapshot& snapshot) {
  const bool unbroken =
      snapshot.time - std::exchange(last_time_, snapshot.time) < pack().stale_after();
  const Survey survey = snapshot.survey();
  const auto is_stale = [](const auto& reading) { return reading.validity() == Validity::stale; };
  const bool stale = std::ranges::any_of(snapshot.cells, is_stale) ||
                     std::ranges::any_of(snapshot.sensors, is_stale);
  stale_since_ = stale ? std::optional{stale_since_.value_or(snapshot.time)} : std::nullopt;

  const FaultSet latched = snapshot.status.latched;
  recovered_ = (recovered_ | (latched - snapshot.status.present)) & latched;

  std::map<Fault, Millis> due;
  pack().limits().for_each([&](const auto& limit) {
    const auto worst = observe(limit, survey).worst;
    // Some cars let a flat pack in to charge with no latch.
    const bool let_in =
        limit.fault == Fault::under_voltage && snapshot.status.flags.has(Flag::charger);
    if (limit.passive || let_in || !worst || !limit.reached_by(worst->value) ||
        !applies(limit.fault, survey, snapshot.status.flags.has(Flag::charging)))
      return;
    const auto known = due_at_.find(limit.fault);
    due.try_emplace(limit.fault, unbroken && known != due_at_.end()
                                     ? known->second
                                     : snapshot.time + limit.deadline + trip_heard_within);
  });
  due_at_ = std::move(due);
}

void LimitRule::add_limit(const Margin& nearest, const std::vector<Margin>& all, bool in_force,
                          std::vector<Condition>& found) const {
  const Fault fault = nearest.nearest.fault;
  const bool latched = pack().latest()->status.latched.has(fault);
  std::vector<Symptom> symptoms = symptoms_of(fault, all, pack());
  if (latched) mark_what_the_trip_told(fault, symptoms);
  for (Symptom& symptom : symptoms) {
    const Finding& finding = symptom.finding;
    if (!in_force) symptom.step = std::max(symptom.step, nearest.band);
    symptom.told_too = symptom.told_too || context_.rule<HeatingRule>().is_heating(finding) ||
                       (!in_force && is_among(finding, found));
  }

  const std::string key = fmt::format("near:{}", name_of(fault));
  const PackSegments& segments = pack().segments();
  const auto due = due_at_.find(fault);
  const bool overdue = due != due_at_.end() && pack().latest()->time > due->second;
  if ((nearest.passive || overdue) && nearest.room <= 0 && !latched) {
    found.push_back(call_to_act(key + ":act", symptoms, nearest.passive, pack()));
    for (Symptom& symptom : symptoms) {
      if (has_reached(symptom.finding)) symptom.told_too = true;
    }
  }
  const Severity severity = latched && nearest.room <= 0 ? Severity::critical : Severity::warning;
  found.push_back(
      Condition{key, severity}.with(symptoms, [&segments, latched](const Finding& each) {
        return latched && has_reached(each) ? finding_text(each, segments)
                                            : warning_text(each, segments);
      }));
}

void LimitRule::add_untrusted(std::vector<Condition>& found) const {
  const Snapshot whole = pack().with_earlier_turns();
  std::vector<Symptom> symptoms;
  add_doubts(whole.cells, Place::cell, symptoms);
  add_doubts(whole.sensors, Place::sensor, symptoms);
  // A board that has just woken has only old readings, for a scan or two.
  if (!stale_since_ || whole.time - *stale_since_ < 1_s)
    std::erase_if(symptoms,
                  [](const Symptom& each) { return each.finding.reason == Reason::stale; });
  if (symptoms.empty()) return;
  if (whole.status.latched.has(Fault::sensor_lost))
    mark_what_the_trip_told(Fault::sensor_lost, symptoms);
  found.push_back(Condition{"untrusted"}.with(symptoms, [this](const Finding& finding) {
    return "Untrusted reading: " + detail_text(finding, pack().segments());
  }));
}

// A trip's alarm speaks for every channel as it was then, and for its own until that recovers.
void LimitRule::mark_what_the_trip_told(Fault fault, std::vector<Symptom>& symptoms) const {
  const Event* const trip = pack().latest_trip_of(fault);
  if (!trip || recovered_.has(fault)) return;
  const bool just_now = trip->kind == EventKind::trip &&
                        (pack().latest()->time - trip->time).magnitude() <= trip_speaks_for;
  for (Symptom& symptom : symptoms) {
    const Finding& finding = symptom.finding;
    symptom.told_too = just_now;
    if (finding.place == trip->finding.place && finding.channel == trip->finding.channel)
      symptom.told = trip->finding.value.value_or(finding.value.value_or(0));
  }
}

}  // namespace packwatch::ground
