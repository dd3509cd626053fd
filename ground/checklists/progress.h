#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/fault.h"
#include "common/records/crew_records.h"

namespace packwatch::ground {

/// The values of ChecklistEntry::action. They are part of the log format.
namespace action {
inline constexpr const char* begun = "begun";
inline constexpr const char* trip = "trip";
inline constexpr const char* fault = "fault";
inline constexpr const char* driver = "driver";
inline constexpr const char* inspector = "inspector";
inline constexpr const char* done = "done";
inline constexpr const char* good = "good";
inline constexpr const char* bad = "bad";
inline constexpr const char* stands = "stands";
inline constexpr const char* noted = "noted";
inline constexpr const char* withdrawn = "withdrawn";
inline constexpr const char* taken_back = "taken_back";
inline constexpr const char* confirmed = "confirmed";
inline constexpr const char* unconfirmed = "unconfirmed";
inline constexpr const char* refused = "refused";
inline constexpr const char* recovery = "recovery";
inline constexpr const char* cleared = "cleared";
inline constexpr const char* cleared_without_checklist = "cleared_without_checklist";
inline constexpr const char* cleared_against_finding = "cleared_against_finding";
inline constexpr const char* ended = "ended";
}  // namespace action

/// The ChecklistEntry::checklist of a fault's clearing.
inline constexpr const char* clearing_kind = "clearing";

/// How the ChecklistEntry::run begins of a trip that the car only counted.
inline constexpr const char* unheard_run_prefix = "unheard-";

/// The `item` of an `ended` entry, where the latch went and no clear is known.
namespace ending {
inline constexpr const char* latch_lost = "latch_lost";
inline constexpr const char* latch_unexplained = "latch_unexplained";
}  // namespace ending

/// Where one time through a checklist stands. It changes only by applying entries, so what is on
/// the screen is what is in the log, and a restart loses nothing.
struct Progress {
  void apply(const ChecklistEntry& entry);

  /// The entry that completed a step, with `confirmed` kept up to date; null if it is not done.
  const ChecklistEntry* done(const std::string& step) const;
  /// An item's standing "good" or "bad" entry, or null.
  const ChecklistEntry* finding(const std::string& step, const std::string& item) const;
  bool is_bad(const std::string& step, const std::string& item) const;
  /// The latest that was written about an item.
  std::string note(const std::string& step, const std::string& item) const;
  /// The bad findings that stand.
  std::vector<const ChecklistEntry*> bad_findings() const;
  bool do_not_restart() const { return !bad_findings().empty(); }
  /// The one person who may withdraw a bad finding. Empty until an inspector has been named.
  std::string owner_of(const ChecklistEntry& finding) const;
  /// The entry that ended it because the latch went with no clear, or null.
  const ChecklistEntry* vanished() const { return end && !end->item.empty() ? &*end : nullptr; }

  std::string run;
  std::optional<ChecklistEntry> trip;
  FaultSet faults;
  std::string driver;
  std::string inspector;
  std::map<std::string, ChecklistEntry> steps;
  std::map<std::pair<std::string, std::string>, ChecklistEntry> findings;
  std::map<std::pair<std::string, std::string>, std::string> notes;
  std::map<std::pair<std::string, std::string>, std::string> owners;
  std::map<std::string, std::string> taken_back;  ///< Why, by step, until it is done again.
  std::optional<ChecklistEntry> refusal;          ///< The latest press that the car refused.
  std::optional<ChecklistEntry> recovery;         ///< The latest news of a flat battery's charge.
  std::optional<ChecklistEntry> clear;
  std::optional<ChecklistEntry> end;
};

}  // namespace packwatch::ground
