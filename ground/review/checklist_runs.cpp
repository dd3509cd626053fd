#include "ground/review/checklist_runs.h"

#include <algorithm>
#include <map>
#include <set>

#include "common/records/telemetry.h"
#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

std::string people_in(const ChecklistRun& run) {
  std::set<std::string> operators;
  for (const auto& [step, done] : run.progress.steps) {
    if (!done.person.empty() && done.person != run.progress.inspector)
      operators.insert(done.person);
  }
  std::string words;
  if (!run.progress.driver.empty()) words += " Driver: " + run.progress.driver + ".";
  if (!run.progress.inspector.empty()) words += " Inspector: " + run.progress.inspector + ".";
  if (!operators.empty())
    words += " Operator: " + joined({operators.begin(), operators.end()}) + ".";
  return words;
}

std::string how_cleared(const Progress& progress) {
  if (const ChecklistEntry* const end = progress.vanished())
    return end->note + (progress.do_not_restart() ? " The inspection found something wrong." : "");
  if (!progress.trip && progress.do_not_restart())
    return "Something was found wrong with the pack: do not restart.";
  if (!progress.clear)
    return progress.do_not_restart() ? "Not cleared: the inspection found something wrong."
                                     : "No clear is on record.";
  if (progress.clear->action == action::cleared) {
    return progress.do_not_restart()
               ? "Cleared after the checklist. Then something was found wrong: do not restart."
               : "Cleared after the checklist.";
  }
  if (progress.clear->action == action::cleared_against_finding)
    return "Cleared although the inspection said: do not restart.";
  if (!progress.inspector.empty() && !progress.taken_back.empty())
    return "Cleared with no inspection that counts. " + progress.taken_back.begin()->second;
  return progress.inspector.empty() ? "Cleared without the checklist; no inspector is on record."
                                    : "Cleared before the checklist was done.";
}

}  // namespace

std::string ChecklistRun::title() const {
  std::string words = capitalised(entries[0].checklist);
  std::ranges::replace(words, '_', ' ');
  return words;
}

std::optional<Range<Millis>> ChecklistRun::span() const {
  std::optional<Range<Millis>> found;
  for (const ChecklistEntry& entry : entries) {
    if (!entry.time) continue;
    if (!found) found = {*entry.time, *entry.time};
    found = {std::min(found->low, *entry.time), std::max(found->high, *entry.time)};
  }
  // The run is begun at the last time that was heard, which after an outage is long before the
  // trip.
  if (found && progress.trip && progress.trip->time) found->low = *progress.trip->time;
  return found;
}

bool ChecklistRun::began_with(const Event& event) const {
  return event.kind == EventKind::trip && progress.trip &&
         progress.trip->item == Trip{event.boot_id, event.number}.key();
}

std::string ChecklistRun::outcome() const {
  if (is_clearing()) return how_cleared(progress) + people_in(*this);
  return (progress.end ? progress.end->note : "Not finished.") + people_in(*this);
}

std::vector<ChecklistRun> checklist_runs(const std::vector<ChecklistEntry>& entries) {
  std::vector<ChecklistRun> runs;
  std::map<std::pair<std::string, std::string>, std::size_t> places;
  for (const ChecklistEntry& entry : entries) {
    const auto [place, is_new] = places.try_emplace({entry.checklist, entry.run}, runs.size());
    if (is_new) runs.push_back({.progress = {.run = entry.run}});
    runs[place->second].entries.push_back(entry);
    runs[place->second].progress.apply(entry);
  }
  return runs;
}

std::vector<ChecklistRun> clearings(const std::vector<ChecklistEntry>& entries) {
  std::vector<ChecklistRun> runs = checklist_runs(entries);
  std::erase_if(runs, [](const ChecklistRun& run) { return !run.is_clearing(); });
  return runs;
}

}  // namespace packwatch::ground
