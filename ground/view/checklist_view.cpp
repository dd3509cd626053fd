#include "ground/view/checklist_view.h"

#include <set>

#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

std::string what_to_do(const Walkthrough& walkthrough) {
  std::string words = "DO NOT RESTART.";
  for (const Step* step : walkthrough.steps()) {
    for (const Item& item : step->items) {
      if (walkthrough.progress().is_bad(step->id, item.id)) words += " " + item.if_bad;
    }
  }
  std::set<std::string> owners;
  for (const ChecklistEntry* const bad : walkthrough.progress().bad_findings())
    owners.insert(walkthrough.progress().owner_of(*bad));
  owners.erase("");
  words += " This stands until " +
           (owners.empty() ? "an inspector" : joined({owners.begin(), owners.end()}, " or ")) +
           " withdraws it.";
  return words;
}

Phrase outcome_of(const Walkthrough& walkthrough) {
  const Progress& progress = walkthrough.progress();
  if (progress.do_not_restart()) return {what_to_do(walkthrough), Urgency::fault};
  if (const ChecklistEntry* const end = progress.vanished())
    return {end->note, end->item == ending::latch_lost ? Urgency::fault : Urgency::warning};
  if (progress.clear && progress.clear->action == action::cleared_without_checklist) {
    const std::string why =
        progress.taken_back.empty()
            ? "Nobody is on record as having inspected the pack."
            : "The inspection did not count. " + progress.taken_back.begin()->second;
    return {"The fault was cleared on the car without the checklist, and the log says so. " + why,
            Urgency::warning};
  }
  if (progress.end) return {progress.end->note + " It is in the log.", Urgency::normal};
  const bool refused_since =
      progress.refusal && (!progress.recovery || progress.refusal->time > progress.recovery->time);
  if (const Status* const live = walkthrough.live(); live && live->flags.has(Flag::recovering)) {
    return {live->present.empty()
                ? "The pack is live, for charging only, and has charged enough to be cleared."
                : "The pack is live, for charging only. The fault stays latched: press again once "
                  "the cells are past their clear value.",
            Urgency::warning};
  }
  if (progress.recovery && !refused_since && !progress.clear)
    return {"At " + wall_text(progress.recovery->wall) + ": " + progress.recovery->note + ".",
            Urgency::warning};
  if (refused_since && !progress.clear) {
    return {"The car refused the reset at " + wall_text(progress.refusal->wall) + ": " +
                progress.refusal->note + ".",
            Urgency::warning};
  }
  return {};
}

Phrase signature_of(const ChecklistEntry& done) {
  return {(done.confirmed ? "" : "UNCONFIRMED, ") + wall_text(done.wall) + ", " +
              (done.person.empty() ? "the car" : done.person),
          done.confirmed ? Urgency::idle : Urgency::warning};
}

Phrase cars_word(const Step& step, const Answer& answer, const Progress& progress) {
  const std::string words = step.check == Check::none ? "" : answer.words;
  const auto undone = progress.taken_back.find(step.id);
  if (undone == progress.taken_back.end())
    return {words, answer.truth == Truth::yes ? Urgency::normal : Urgency::warning};
  return {"Taken back: " + undone->second + (undone->second == words ? "" : " " + words),
          Urgency::warning};
}

// Always open: a bad finding cannot wait for its turn.
FindingsView findings_view(const Walkthrough& walkthrough, const Step& step) {
  const Progress& progress = walkthrough.progress();
  const bool always = walkthrough.takes_findings_at_any_time();
  FindingsView view{always || !progress.run.empty(), always || walkthrough.is_open(),
                    progress.driver, progress.inspector};
  for (const Item& item : step.items) {
    const bool bad = progress.is_bad(step.id, item.id);
    const bool good = !bad && progress.finding(step.id, item.id);
    view.items.push_back(
        {item.id,
         {item.text, bad ? Urgency::fault : Urgency::normal},
         progress.note(step.id, item.id),
         {.label = "OK", .enabled = !bad && walkthrough.under_way(), .pressed = good},
         {.label = bad ? "Withdraw" : "Bad", .pressed = bad}});
  }
  return view;
}

StepView step_view(const Walkthrough& walkthrough, const Step& step, std::size_t number) {
  const ChecklistEntry* const done = walkthrough.progress().done(step.id);
  const bool current = walkthrough.under_way() && walkthrough.current() == &step;
  const Urgency urgency = done || current ? Urgency::normal : Urgency::idle;
  StepView view{
      step.id, current, {done ? "✓" : std::to_string(number), urgency}, {step.title, urgency}};
  if (done) view.signature = signature_of(*done);
  if (step.is_inspection()) view.findings = findings_view(walkthrough, step);
  if (!current) return view;

  const Answer answer = walkthrough.answer(step);
  view.text = step.text;
  view.car = cars_word(step, answer, walkthrough.progress());
  if (!step.is_inspection() && (step.person || answer.truth == Truth::unknown)) {
    view.confirm = {answer.truth == Truth::unknown ? "Confirm without the car" : "Confirm",
                    answer.truth != Truth::no};
  }
  return view;
}

}  // namespace

ChecklistView checklist_view(const Walkthrough& walkthrough) {
  ChecklistView view{.run = walkthrough.progress().run, .outcome = outcome_of(walkthrough)};
  if (walkthrough.current()) view.next_step = walkthrough.current()->id;
  for (const Step* step : walkthrough.steps())
    view.steps.push_back(step_view(walkthrough, *step, view.steps.size() + 1));
  return view;
}

}  // namespace packwatch::ground
