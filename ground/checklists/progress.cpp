#include "ground/checklists/progress.h"

#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

void apply_to_step(const ChecklistEntry& entry, Progress& progress) {
  const std::string& what = entry.action;
  if (!entry.item.empty()) progress.notes[{entry.step, entry.item}] = entry.note;
  if (what == action::done) {
    progress.steps[entry.step] = entry;
    progress.taken_back.erase(entry.step);
  } else if (what == action::good) {
    progress.findings[{entry.step, entry.item}] = entry;
  } else if (what == action::bad || what == action::stands) {
    (progress.findings[{entry.step, entry.item}] = entry).action = action::bad;
    progress.owners[{entry.step, entry.item}] =
        what == action::stands ? entry.person : progress.inspector;
  } else if (what == action::withdrawn) {
    progress.findings.erase({entry.step, entry.item});
  } else if (what == action::taken_back) {
    progress.steps.erase(entry.step);
    progress.taken_back[entry.step] = entry.note;
    // Nothing that the car does can take back a bad finding.
    std::erase_if(progress.findings, [&](const auto& finding) {
      return finding.second.step == entry.step && finding.second.action == action::good;
    });
  } else if (what == action::confirmed || what == action::unconfirmed) {
    const auto step = progress.steps.find(entry.step);
    if (step != progress.steps.end()) step->second.confirmed = what == action::confirmed;
  }
}

}  // namespace

void Progress::apply(const ChecklistEntry& entry) {
  const std::string& what = entry.action;
  if (what == action::begun) *this = {.run = entry.run};
  if (entry.run != run) return;

  if (!entry.step.empty()) apply_to_step(entry, *this);
  if (what == action::trip) trip = entry;
  if (what == action::fault) faults.add(static_cast<Fault>(parse_integer(entry.item).value_or(0)));
  if (what == action::driver) driver = entry.person;
  if (what == action::inspector) {
    inspector = entry.person;
    for (auto& [item, owner] : owners) {
      if (owner.empty()) owner = inspector;
    }
  }
  if (what == action::refused) refusal = entry;
  if (what == action::recovery && (!recovery || entry.time >= recovery->time)) recovery = entry;
  if (what.starts_with(action::cleared)) clear = entry;
  if (what == action::ended) end = entry;
}

const ChecklistEntry* Progress::done(const std::string& step) const {
  const auto found = steps.find(step);
  return found == steps.end() ? nullptr : &found->second;
}

const ChecklistEntry* Progress::finding(const std::string& step, const std::string& item) const {
  const auto found = findings.find({step, item});
  return found == findings.end() ? nullptr : &found->second;
}

bool Progress::is_bad(const std::string& step, const std::string& item) const {
  const ChecklistEntry* const standing = finding(step, item);
  return standing && standing->action == action::bad;
}

std::string Progress::note(const std::string& step, const std::string& item) const {
  const auto found = notes.find({step, item});
  return found == notes.end() ? "" : found->second;
}

std::vector<const ChecklistEntry*> Progress::bad_findings() const {
  std::vector<const ChecklistEntry*> bad;
  for (const auto& [item, finding] : findings) {
    if (finding.action == action::bad) bad.push_back(&finding);
  }
  return bad;
}

std::string Progress::owner_of(const ChecklistEntry& finding) const {
  const auto found = owners.find({finding.step, finding.item});
  return found == owners.end() ? "" : found->second;
}

}  // namespace packwatch::ground
