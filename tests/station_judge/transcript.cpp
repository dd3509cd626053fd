#include "tests/station_judge/transcript.h"

#include <fmt/core.h>

#include "common/text/names.h"
#include "common/text/strings.h"
#include "tests/station_judge/words.h"

namespace packwatch::station_judge {
namespace {

struct Lines {
  void add(Millis time, std::string_view source, const std::string& text) {
    by_time.emplace(time, fmt::format("{:8.2f}  {:8} {}\n", time.si(), source, text));
  }

  std::multimap<Millis, std::string> by_time;
};

void add_car(Lines& lines, const Tape& tape) {
  for (const Latch& latch : tape.latches) {
    for (const auto& [fault, onset] : latch.onsets)
      lines.add(onset, "car", fmt::format("latches {}", name_of(fault)));
    if (latch.cleared != never) lines.add(latch.cleared, "car", "is cleared");
  }
  for (Millis time = snapshot_period; time < tape.length; time += snapshot_period) {
    const Instant& now = tape.at(time);
    const Instant& before = tape.at(time - snapshot_period);
    if (now.powered != before.powered)
      lines.add(time, "car", now.powered ? "boots" : "loses power");
    if (now.moving != before.moving) lines.add(time, "car", now.moving ? "moves" : "stops");
    for (const Course& course : tape.troubled) {
      const Course::Point& point = course.at(time);
      const Course::Point& last = course.at(time - snapshot_period);
      if (point.value == last.value && point.open == last.open) continue;
      lines.add(time, "car",
                fmt::format("{} {}: {}", name_of(course.channel.place), course.channel.number,
                            point.open ? "open" : fmt::format("{:.4g}", point.value)));
    }
  }
}

void add_banners(Lines& lines, const Evidence& evidence) {
  std::string last;
  for (const Look& look : evidence.looks) {
    const std::string text = look.banner.title + " | " + look.banner.detail;
    // The age of old data changes at every look.
    const std::string gist = says_not_live(look.banner) ? shape_of(text) : text;
    if (std::exchange(last, gist) != gist) lines.add(look.time, "banner", text);
  }
}

std::string entry_text(const ChecklistEntry& line) {
  std::vector<std::string> parts{line.run,
                                 line.action,
                                 line.step,
                                 line.item,
                                 line.person,
                                 line.note,
                                 line.confirmed ? "confirmed" : ""};
  std::erase(parts, "");
  return joined(parts, " | ");
}

}  // namespace

std::string transcript_of(const Tape& tape, const Evidence& evidence, const Verdict& verdict) {
  Lines lines;
  add_car(lines, tape);
  for (const Deed& deed : evidence.deeds) {
    const std::string line = line_of(deed.action);
    lines.add(deed.action.time, "crew",
              line.substr(line.find(' ') + 1) + (deed.refused ? " (refused)" : ""));
  }
  for (const Entry& entry : evidence.entries)
    lines.add(entry.written, "record", entry_text(entry.line));
  for (const Alarm& alarm : evidence.alarms)
    lines.add(alarm.time, alarm.severity == Severity::critical ? "critical" : "warning",
              alarm.text);
  add_banners(lines, evidence);
  for (const Alarm& alarm : verdict.needless) lines.add(alarm.time, "NEEDLESS", alarm.text);
  for (const auto& [kind, time] : verdict.failures) lines.add(time, "FAILED", kind);

  std::string text;
  for (const auto& [time, line] : lines.by_time) text += line;
  return text;
}

}  // namespace packwatch::station_judge
