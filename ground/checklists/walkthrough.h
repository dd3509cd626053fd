#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "common/records/moment.h"
#include "ground/checklists/checklist.h"
#include "ground/checklists/objection.h"
#include "ground/checklists/progress.h"

namespace packwatch::ground {

/// The checklist engine: people and telemetry complete the steps, in order, and telemetry that
/// contradicts a step takes it back.
class Walkthrough {
 public:
  using Recorder = std::function<void(const ChecklistEntry&)>;

  /// `kind` names the checklist in the log. `history` is what the log already holds of it.
  Walkthrough(std::string kind, Checklist checklist, const std::vector<ChecklistEntry>& history,
              Recorder recorder);

  /// Sets the time and the telemetry for the calls that follow. `live` is null with no live link.
  void set_present(Moment now, std::optional<Millis> log_time, const Status* live);

  /// For checks that need more than the latest status.
  void ask_with(std::function<Answer(Check)> asker) { asker_ = std::move(asker); }
  /// While this is not empty, no item can be reported good.
  void bar_inspection(Objection why) { barred_ = std::move(why); }
  void set_systems(Systems systems) { systems_ = systems; }

  /// Back to before any run, with no record made: for a replay.
  void forget() {
    progress_ = {};
    earlier_.clear();
  }
  /// The bad findings of the run before go into the new one.
  void begin(const std::string& run, const std::string& person);
  /// Fills in the checklist and the times, and the run unless it is given; applies it; logs it.
  void record(ChecklistEntry entry);
  /// Holds each step against the telemetry. The first `settled` steps are history, which the car's
  /// present state no longer bears on.
  void review(std::size_t settled);
  /// Takes back the step at `index` and all that follow it.
  void take_back_from(std::size_t index, const std::string& why) {
    take_back(progress_, index, why);
  }
  void take_back(const Progress& run, std::size_t index, const std::string& why);

  Objection name_driver(const std::string& name);
  Objection name_inspector(const std::string& name);
  /// The same, but an empty name is no objection until there has been an inspector.
  Objection name_inspector_if_given(const std::string& name);
  Objection confirm(const std::string& step, const std::string& person);
  Objection report_good(const std::string& step, const std::string& item, const std::string& note);
  /// Accepted from anyone at any time, in a run of its own if need be: smoke does not wait its
  /// turn.
  Objection report_bad(const std::string& step, const std::string& item, const std::string& note,
                       const std::string& person);
  /// Keeps a note that is typed before or after the finding itself.
  Objection add_note(const std::string& step, const std::string& item, const std::string& note);
  /// For a bad finding entered by mistake, or repaired, and only by the inspector whose it is. Both
  /// entries stay in the log.
  Objection withdraw(const std::string& step, const std::string& item, const std::string& why);

  const Progress& progress() const { return progress_; }
  bool under_way() const { return !progress_.run.empty() && !progress_.end; }
  /// Names can be given and findings withdrawn.
  bool is_open() const { return under_way() || progress_.do_not_restart(); }
  /// Whether a bad finding can be reported with no run under way. It has no other way to begin.
  bool takes_findings_at_any_time() const { return kind_ == clearing_kind; }
  /// The few runs before this one, oldest first, of which more may yet be heard.
  const std::deque<Progress>& earlier() const { return earlier_; }
  /// The steps that apply to this run's faults.
  std::vector<const Step*> steps() const { return steps_of(progress_); }
  std::vector<const Step*> steps_of(const Progress& run) const;
  /// The first step that is not done; null if all are.
  const Step* current() const;
  const Checklist& checklist() const { return checklist_; }
  const Status* live() const { return live_ ? &*live_ : nullptr; }
  Answer answer(const Step& step) const {
    return asker_ ? asker_(step.check) : ask(step.check, live());
  }

 private:
  void apply(const ChecklistEntry& entry);
  Objection out_of_turn(const std::string& step) const;
  const Item* find_item(const std::string& step, const std::string& item) const;
  std::size_t index_of(const std::string& step) const;
  void complete(const Step& step, const std::string& person, bool confirmed);

  std::string kind_;
  Checklist checklist_;
  Recorder recorder_;
  std::function<Answer(Check)> asker_;
  Progress progress_;
  std::deque<Progress> earlier_;
  Objection barred_;
  Systems systems_;
  Moment now_;
  std::optional<Millis> log_time_;
  std::optional<Status> live_;
};

}  // namespace packwatch::ground
