#include "ground/checklists/walkthrough.h"

#include <algorithm>
#include <utility>

#include "common/text/strings.h"
#include "ground/checklists/people.h"

namespace packwatch::ground {
namespace {

constexpr const char* not_under_way = "No checklist is under way.";
constexpr std::size_t earlier_runs_kept = 8;
constexpr const char* no_such_item = "This checklist has no such item.";

}  // namespace

Walkthrough::Walkthrough(std::string kind, Checklist checklist,
                         const std::vector<ChecklistEntry>& history, Recorder recorder)
    : kind_(std::move(kind)), checklist_(std::move(checklist)), recorder_(std::move(recorder)) {
  for (const ChecklistEntry& entry : history) {
    if (entry.checklist == kind_) apply(entry);
  }
}

void Walkthrough::set_present(Moment now, std::optional<Millis> log_time, const Status* live) {
  now_ = now;
  log_time_ = log_time;
  live_ = live ? std::optional{*live} : std::nullopt;
}

void Walkthrough::begin(const std::string& run, const std::string& person) {
  const Progress before = progress_;
  record({.run = run, .action = action::begun, .person = person, .confirmed = live_.has_value()});
  for (const ChecklistEntry* const bad : before.bad_findings()) {
    record({.action = action::stands,
            .step = bad->step,
            .item = bad->item,
            .label = bad->label,
            .person = before.owner_of(*bad),
            .note = before.note(bad->step, bad->item)});
  }
}

void Walkthrough::record(ChecklistEntry entry) {
  entry.checklist = kind_;
  if (entry.run.empty()) entry.run = progress_.run;
  entry.wall = now_.wall;
  if (!entry.time) entry.time = log_time_;
  apply(entry);
  recorder_(entry);
}

void Walkthrough::apply(const ChecklistEntry& entry) {
  if (entry.action == action::begun && !progress_.run.empty()) {
    earlier_.push_back(progress_);
    if (earlier_.size() > earlier_runs_kept) earlier_.pop_front();
  }
  progress_.apply(entry);
  if (entry.run == progress_.run) return;
  for (Progress& run : earlier_) run.apply(entry);
}

std::vector<const Step*> Walkthrough::steps_of(const Progress& run) const {
  std::vector<const Step*> applying;
  for (const Step& step : checklist_.steps) {
    const bool for_fault = step.only_for.empty() || !(step.only_for & run.faults).empty();
    const bool for_car = step.only_on.empty() || !(step.only_on & systems_).empty();
    const bool has_a_finding = std::ranges::any_of(
        step.items, [&](const Item& item) { return run.is_bad(step.id, item.id); });
    if ((for_fault && for_car) || has_a_finding) applying.push_back(&step);
  }
  return applying;
}

const Step* Walkthrough::current() const {
  for (const Step* step : steps()) {
    if (!progress_.done(step->id)) return step;
  }
  return nullptr;
}

void Walkthrough::review(std::size_t settled) {
  const std::vector<const Step*> all = steps();
  for (std::size_t i = 0; i < all.size(); ++i) {
    const Step& step = *all[i];
    const Answer now = i < settled ? Answer{Truth::yes} : answer(step);
    const ChecklistEntry* const done = progress_.done(step.id);
    if (!done) {
      if (step.needs_people() || now.truth != Truth::yes || progress_.do_not_restart()) return;
      complete(step, "", true);
      continue;
    }
    if (i < settled) continue;

    const bool on_the_cars_word = done->person.empty();
    if (now.truth == Truth::no || (now.truth == Truth::unknown && on_the_cars_word)) {
      take_back_from(i, now.words);
      return;
    }
    // What people did unheard, the car cannot vouch for afterwards.
    if (step.check == Check::none) continue;
    if (now.truth == Truth::yes && !done->confirmed) {
      record(
          {.action = action::confirmed, .step = step.id, .label = step.title, .confirmed = true});
    } else if (now.truth == Truth::unknown && done->confirmed) {
      record(
          {.action = action::unconfirmed, .step = step.id, .label = step.title, .note = now.words});
    }
  }
}

void Walkthrough::take_back(const Progress& run, std::size_t index, const std::string& why) {
  const std::vector<const Step*> all = steps_of(run);
  for (; index < all.size(); ++index) {
    const Step& step = *all[index];
    const bool begun = std::ranges::any_of(step.items, [&](const Item& item) {
      const ChecklistEntry* const finding = run.finding(step.id, item.id);
      return finding && finding->action == action::good;
    });
    if (!begun && !run.done(step.id)) continue;
    record({.run = run.run,
            .action = action::taken_back,
            .step = step.id,
            .label = step.title,
            .note = why});
  }
}

void Walkthrough::complete(const Step& step, const std::string& person, bool confirmed) {
  record({.action = action::done,
          .step = step.id,
          .label = step.title,
          .person = person,
          .confirmed = confirmed});
}

Objection Walkthrough::name_driver(const std::string& name) {
  if (!is_open()) return not_under_way;
  if (!is_a_name(name)) return "Enter the driver's name.";
  if (same_person(name, progress_.inspector)) {
    return "The driver cannot be the inspector. Name another inspector first.";
  }
  if (trimmed(name) != progress_.driver) {
    record({.action = action::driver, .person = std::string{trimmed(name)}});
  }
  return std::nullopt;
}

Objection Walkthrough::name_inspector(const std::string& name) {
  if (!is_open()) return not_under_way;
  if (progress_.driver.empty()) return "Enter the driver's name first.";
  if (!is_a_name(name)) return "Enter the inspector's name.";
  if (same_person(name, progress_.driver)) {
    return "The driver cannot inspect the pack. Name someone else.";
  }
  if (same_person(name, progress_.inspector)) return std::nullopt;

  const std::vector<const Step*> all = steps();
  const auto inspection = std::ranges::find_if(all, &Step::is_inspection);
  if (!progress_.clear)
    take_back_from(static_cast<std::size_t>(inspection - all.begin()), "The inspector changed.");
  record({.action = action::inspector, .person = std::string{trimmed(name)}});
  return std::nullopt;
}

Objection Walkthrough::name_inspector_if_given(const std::string& name) {
  return name.empty() && progress_.inspector.empty() ? std::nullopt : name_inspector(name);
}

Objection Walkthrough::out_of_turn(const std::string& step) const {
  if (!under_way()) return not_under_way;
  if (progress_.done(step)) return "That step is already done.";
  if (!current() || current()->id != step) {
    return current() ? "First: " + current()->title + "." : "Every step is done.";
  }
  if (const Answer now = answer(*current()); now.truth == Truth::no) return now.words;
  return std::nullopt;
}

Objection Walkthrough::confirm(const std::string& step, const std::string& person) {
  if (Objection objection = out_of_turn(step)) return objection;
  if (current()->is_inspection()) return "Report each item of the inspection.";
  if (progress_.do_not_restart() && current()->check != Check::stopped &&
      current()->check != Check::isolated) {
    return "Do not restart: the inspection found something wrong.";
  }
  if (!is_a_name(person)) return no_operator;
  complete(*current(), std::string{trimmed(person)}, answer(*current()).truth == Truth::yes);
  return std::nullopt;
}

Objection Walkthrough::report_good(const std::string& step, const std::string& item,
                                   const std::string& note) {
  if (Objection objection = out_of_turn(step)) return objection;
  const Item* const what = find_item(step, item);
  if (!what) return no_such_item;
  if (barred_) return barred_;
  if (progress_.inspector.empty()) return "Name the driver and the inspector first.";
  if (progress_.is_bad(step, item)) return "Withdraw the bad finding first.";

  const Step& inspection = *current();
  const bool confirmed = answer(inspection).truth == Truth::yes;
  record({.action = action::good,
          .step = step,
          .item = item,
          .label = what->text,
          .person = progress_.inspector,
          .note = note,
          .confirmed = confirmed});
  const bool all_good = std::ranges::all_of(inspection.items, [&](const Item& each) {
    const ChecklistEntry* const finding = progress_.finding(step, each.id);
    return finding && finding->action == action::good;
  });
  if (all_good) complete(inspection, progress_.inspector, confirmed);
  return std::nullopt;
}

Objection Walkthrough::report_bad(const std::string& step, const std::string& item,
                                  const std::string& note, const std::string& person) {
  const Item* const what = find_item(step, item);
  if (!what) return no_such_item;
  if (!is_open() && !takes_findings_at_any_time()) return not_under_way;
  if (!is_open()) begin("finding-" + std::to_string(now_.wall.count), person);
  if (progress_.done(step)) take_back_from(index_of(step), "A bad finding came afterwards.");
  record({.action = action::bad,
          .step = step,
          .item = item,
          .label = what->text,
          .person = progress_.inspector.empty() ? person : progress_.inspector,
          .note = note,
          .confirmed = live_.has_value()});
  return std::nullopt;
}

Objection Walkthrough::add_note(const std::string& step, const std::string& item,
                                const std::string& note) {
  if (progress_.run.empty()) return std::nullopt;  // It goes in with its finding.
  const Item* const what = find_item(step, item);
  if (!what) return no_such_item;
  if (note == progress_.note(step, item)) return std::nullopt;
  record({.action = action::noted,
          .step = step,
          .item = item,
          .label = what->text,
          .person = progress_.inspector,
          .note = note});
  return std::nullopt;
}

Objection Walkthrough::withdraw(const std::string& step, const std::string& item,
                                const std::string& why) {
  const ChecklistEntry* const finding = progress_.finding(step, item);
  if (!finding || finding->action != action::bad) return "There is no bad finding to withdraw.";
  const std::string owner = progress_.owner_of(*finding);
  if (owner.empty()) return "Only a named inspector can withdraw a finding.";
  if (!same_person(owner, progress_.inspector))
    return "Only " + owner + " can withdraw this finding, and must be named as the inspector.";
  if (trimmed(why).empty() || trimmed(why) == trimmed(finding->note)) {
    return "Write why the finding no longer holds.";
  }
  record({.action = action::withdrawn,
          .step = step,
          .item = item,
          .label = finding->label,
          .person = progress_.inspector,
          .note = why});
  return std::nullopt;
}

const Item* Walkthrough::find_item(const std::string& step, const std::string& item) const {
  const std::vector<const Step*> all = steps();
  const std::size_t index = index_of(step);
  if (index == all.size()) return nullptr;
  const auto found = std::ranges::find(all[index]->items, item, &Item::id);
  return found == all[index]->items.end() ? nullptr : &*found;
}

std::size_t Walkthrough::index_of(const std::string& step) const {
  const std::vector<const Step*> all = steps();
  return static_cast<std::size_t>(std::ranges::find(all, step, &Step::id) - all.begin());
}

}  // namespace packwatch::ground
