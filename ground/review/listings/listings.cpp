#include "ground/review/listings/listings.h"

#include <fmt/core.h>
#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

#include "common/records/moment.h"
#include "common/text/names.h"
#include "common/text/strings.h"
#include "ground/checklists/progress.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

using Json = nlohmann::ordered_json;

std::string dump(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

void add_finding(const Finding& finding, Json& json) {
  if (finding.fault != Fault::none) json["fault"] = name_of(finding.fault);
  if (is_supplemental(finding.fault)) json["battery"] = "supplemental";
  if (finding.place != Place::none) json["place"] = name_of(finding.place);
  if (finding.channel != 0) json["channel"] = finding.channel;
  if (const Unit* const unit = info(finding.fault).unit) {
    if (finding.value) json["value"] = static_cast<double>(*finding.value) / unit->counts;
    if (finding.limit) json["limit"] = static_cast<double>(*finding.limit) / unit->counts;
  }
  if (finding.reason != Reason::none) json["reason"] = name_of(finding.reason);
}

const char* severity_of(const RaisedAlarm& alarm) {
  return alarm.severity == Severity::critical ? "critical" : "warning";
}

const char* severity_of(const RunFinding& finding) {
  if (finding.urgency == Urgency::fault) return "trip";
  return finding.urgency == Urgency::warning ? "warning" : "info";
}

}  // namespace

std::string json_line(const RunFinding& finding) {
  Json json{{"severity", severity_of(finding)}, {"kind", finding.kind}};
  if (finding.place != Place::none) json["place"] = name_of(finding.place);
  if (finding.channel != 0) json["channel"] = finding.channel;
  json.update(Json{{"time_s", finding.time.si()},
                   {"from_s", std::max(finding.evidence.low, 0_ms).si()},
                   {"to_s", finding.evidence.high.si()},
                   {"title", finding.title},
                   {"detail", finding.detail}});
  return dump(json);
}

std::string json_line(const LoggedAlarm& alarm) {
  const RaisedAlarm& raised = alarm.raised;
  Json json{{"time_s", raised.time.value_or(Millis{}).si()},
            {"severity", severity_of(raised)},
            {"kind", raised.kind()},
            {"text", raised.text}};
  add_finding(raised.about, json);
  if (raised.wall != 0_ms) json["at"] = wall_text(raised.wall, "%FT%T%z");
  if (alarm.acknowledged) {
    json["acknowledged_by"] = alarm.acknowledged->person;
    json["acknowledged_at"] = wall_text(alarm.acknowledged->wall, "%FT%T%z");
  }
  return dump(json);
}

std::string text_line(const LoggedAlarm& alarm) {
  const RaisedAlarm& raised = alarm.raised;
  return one_line(fmt::format(
      "{:>9}  {:<8}  {}{}", raised.time ? clock_text(*raised.time) : "", severity_of(raised),
      raised.text, alarm.acknowledged ? " | acknowledged by " + alarm.acknowledged->person : ""));
}

std::string json_line(const Note& note) {
  return dump({{"time_s", note.time.si()},
               {"at", wall_text(note.wall, "%FT%T%z")},
               {"person", note.person},
               {"text", note.text}});
}

std::string text_line(const RunFinding& finding) {
  return fmt::format("{:<8} {:>9}  {}\n{:20}{}", severity_of(finding),
                     finding.urgency == Urgency::normal ? "" : clock_text(finding.time),
                     finding.title, "", one_line(finding.detail));
}

std::string json_line(const Channel& channel) {
  return dump({{"name", channel.key}, {"title", channel.title}, {"unit", channel.symbol}});
}

std::string text_line(const Channel& channel) {
  return one_line(fmt::format("{:<28} {:<5} {}", channel.key, channel.symbol, channel.title));
}

std::string text_line(const Note& note) {
  return one_line(fmt::format("{:>9}  {}: {}", clock_text(note.time), note.person, note.text));
}

std::string json_line(const Event& event) {
  Json json{{"time_s", event.time.si()}, {"kind", name_of(event.kind)}};
  add_finding(event.finding, json);
  if (event.kind == EventKind::trip || event.kind == EventKind::still_latched) {
    json["first"] = event.first;
  }
  return dump(json);
}

std::string json_line(const ChecklistEntry& entry) {
  Json json{{"checklist", entry.checklist},
            {"run", entry.run},
            {"at", wall_text(entry.wall, "%FT%T%z")},
            {"action", entry.action}};
  if (entry.time) json["time_s"] = entry.time->si();
  for (const auto& [key, value] : {std::pair{"step", &entry.step},
                                   {"item", &entry.item},
                                   {"label", &entry.label},
                                   {"person", &entry.person},
                                   {"note", &entry.note}}) {
    if (!value->empty()) json[key] = *value;
  }
  json["confirmed"] = entry.confirmed;
  return dump(json);
}

std::string json_line(const ChargeRecord& charge) {
  Json json{{"start_s", charge.start.si()},
            {"end_s", charge.end.si()},
            {"amp_hours", charge.amp_hours},
            {"watt_hours", charge.watt_hours},
            {"highest_cell_v", charge.highest_cell.si()},
            {"spread_v", charge.spread.si()},
            {"hottest_c", charge.hottest.si()},
            {"ended_because", charge.ended_because}};
  if (charge.taper_from) json["taper_s"] = charge.taper_from->si();
  return dump(json);
}

std::string text_line(const ChargeRecord& charge) {
  return fmt::format("{} to {}  {:.3f} Ah  {:.1f} Wh  spread {} mV  {}", clock_text(charge.start),
                     clock_text(charge.end), charge.amp_hours, charge.watt_hours,
                     charge.spread.count,
                     charge.ended_because.empty() ? "Not ended" : charge.ended_because);
}

std::string text_line(const Event& event) {
  return fmt::format("{:>12} s  {}", exact_number(event.time), event_text(event));
}

std::string text_line(const ChecklistEntry& entry) {
  std::vector<std::string> parts{entry.label, entry.person, entry.note};
  std::erase(parts, "");
  if (entry.action == action::done && !entry.confirmed) parts.emplace_back("unconfirmed");
  return one_line(fmt::format("{}  {:<11} {}", wall_text(entry.wall, "%F %T"), entry.action,
                              joined(parts, " | ")));
}

}  // namespace packwatch::ground
