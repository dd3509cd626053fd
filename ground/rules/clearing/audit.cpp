#include "ground/rules/clearing/audit.h"

#include <algorithm>
#include <string_view>
#include <utility>

namespace packwatch::ground {
namespace {

/// A person's act is placed on the car's time only as well as the link is quick.
constexpr Millis placed_within = 200_ms;

}  // namespace

Audit::Audit(const Progress& run, std::vector<const Step*> steps, const Aftermath& aftermath,
             const CrewClock& clock, Millis wall_now)
    : run_(run),
      steps_(std::move(steps)),
      aftermath_(aftermath),
      clock_(clock),
      wall_now_(wall_now) {}

std::optional<Audit::Flaw> Audit::flaw(const PackSegments& segments) const {
  const std::optional<Millis> begun = first_act_from(0);
  if (!begun) return std::nullopt;
  if (*begun < tripped()) return Flaw{0, {tripped(), "It was done before the trip."}};

  Millis over = aftermath_.over_by(tripped());
  if (run_.clear && run_.clear->time) over = std::min(over, *run_.clear->time);
  if (const auto moved = aftermath_.movement_in({*begun, over})) return Flaw{0, *moved};
  const std::optional<Millis> inspected = first_act_from(first_inspection());
  const auto changed =
      inspected ? aftermath_.change_in({*inspected, over}, segments) : std::nullopt;
  return changed ? std::optional{Flaw{first_inspection(), *changed}} : std::nullopt;
}

std::optional<Upset> Audit::against_the_verdict(const std::optional<Flaw>& flaw,
                                                Millis heard_within) const {
  if (!run_.clear || run_.clear->action == action::cleared_without_checklist) return std::nullopt;
  const Millis assumed = run_.clear->time.value_or(Millis{});
  const Millis cleared = std::min(assumed, aftermath_.over_by(tripped()));
  const bool in_order = run_.clear->action == action::cleared;
  if (flaw && in_order) return Upset{cleared, flaw->upset.why};
  // A finding that has been withdrawn since can no longer be placed.
  if (assumed - cleared <= heard_within || (!in_order && !run_.do_not_restart()) ||
      std::string_view{verdict_at(cleared)} != action::cleared_without_checklist)
    return std::nullopt;
  return Upset{cleared, "The clear came before the inspection."};
}

bool Audit::order_is_unknown(std::optional<Millis> latch_seen_at) const {
  if (run_.do_not_restart() || aftermath_.cleared_at(tripped()) ||
      !was_checked_by(Millis{INT64_MAX} - placed_within))
    return false;
  return std::ranges::any_of(steps_, [&](const Step* step) {
    const ChecklistEntry* const done = run_.done(step->id);
    return step->is_inspection() && !done->confirmed && latch_seen_at < done->wall;
  });
}

bool Audit::was_checked_by(Millis time) const {
  return std::ranges::all_of(steps_, [&](const Step* step) {
    const ChecklistEntry* const done = run_.done(step->id);
    return !step->needs_people() || (done && time_of(*done) <= time + placed_within);
  });
}

const char* Audit::verdict_at(Millis time) const {
  const auto came_before = [&](const ChecklistEntry* bad) {
    return time_of(*bad) <= time + placed_within;
  };
  if (std::ranges::any_of(run_.bad_findings(), came_before)) return action::cleared_against_finding;
  return was_checked_by(time) ? action::cleared : action::cleared_without_checklist;
}

bool Audit::was_watched_until(Millis time, Millis longest_gap) const {
  const std::optional<Millis> inspected = first_act_from(first_inspection());
  return inspected && aftermath_.covers({*inspected, time}, longest_gap);
}

std::size_t Audit::first_inspection() const {
  return static_cast<std::size_t>(std::ranges::find_if(steps_, &Step::is_inspection) -
                                  steps_.begin());
}

std::optional<Millis> Audit::first_act_from(std::size_t step) const {
  std::optional<Millis> first;
  const auto count = [&](const ChecklistEntry* entry) {
    if (!entry || entry->person.empty() || entry->action == action::bad) return;
    first = std::min(time_of(*entry), first.value_or(Millis{INT64_MAX}));
  };
  for (; step < steps_.size(); ++step) {
    count(run_.done(steps_[step]->id));
    for (const Item& item : steps_[step]->items) count(run_.finding(steps_[step]->id, item.id));
  }
  return first;
}

}  // namespace packwatch::ground
