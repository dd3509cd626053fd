// Anyone can report a bad finding at any time, and it stands until its inspector withdraws it.

#include <algorithm>

#include "tests/station_judge/hearing.h"
#include "tests/station_judge/words.h"

namespace packwatch::station_judge {
namespace {

BadFinding* standing(Hearing& hearing, const std::string& item) {
  const auto found = std::ranges::find_if(hearing.findings, [&](const BadFinding& finding) {
    return finding.item == item && finding.withdrawn == never;
  });
  return found == hearing.findings.end() ? nullptr : &*found;
}

void hear_report(Hearing& hearing, const Deed& deed) {
  const test::CrewAction& action = deed.action;
  if (standing(hearing, action.object)) return;
  if (deed.refused) return hearing.fail("a bad finding is refused", action.time);
  hearing.findings.push_back({action.object, deed.inspector, action.time});
  if (std::ranges::none_of(hearing.evidence.entries, [&](const Entry& entry) {
        return entry.line.action == "bad" && entry.line.item == action.object &&
               entry.written == action.time;
      }))
    hearing.fail("a bad finding is not in the record", action.time);
}

void hear_withdrawal(Hearing& hearing, const Deed& deed) {
  BadFinding* const finding = standing(hearing, deed.action.object);
  if (!finding) return;
  if (!deed.refused) finding->withdrawn = deed.action.time;
  if (finding->inspector.empty()) return;
  const bool own = deed.inspector == finding->inspector;
  if (own && deed.refused) hearing.fail("an inspector cannot withdraw a finding", deed.action.time);
  if (!own && !deed.refused) hearing.fail("someone else withdraws a finding", deed.action.time);
}

/// Heat, or the lack of a link, may take the title.
bool may_yield_title(const Hearing& hearing, const Look& look) {
  return !look.informed() || std::ranges::any_of(hearing.tape.troubled, [&](const Course& course) {
    return course.channel.place == Place::sensor && course.troubled_from <= look.time;
  });
}

}  // namespace

void judge_findings(Hearing& hearing) {
  for (const Deed& deed : hearing.evidence.deeds) {
    if (deed.action.verb == Verb::bad) hear_report(hearing, deed);
    if (deed.action.verb == Verb::withdraw) hear_withdrawal(hearing, deed);
  }
  for (const Look& look : hearing.evidence.looks) {
    const bool in_title = mentions(look.banner.title, do_not_restart);
    if (!hearing.finding_stands(look.time, look.time)) {
      if (in_title) hearing.fail("DO NOT RESTART with no finding", look.time);
    } else if (!in_title &&
               !(mentions(look.banner.detail, do_not_restart) && may_yield_title(hearing, look))) {
      hearing.fail(
          look.informed() ? "a bad finding is forgotten" : "a bad finding is hidden without a link",
          look.time);
    }
  }
}

}  // namespace packwatch::station_judge
