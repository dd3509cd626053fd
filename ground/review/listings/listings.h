#pragma once

#include <string>

#include "common/event.h"
#include "common/records/charge_record.h"
#include "common/records/crew_records.h"
#include "ground/review/logged_alarms.h"
#include "ground/review/run_finding.h"
#include "ground/series/channel.h"

// One line for each record, without its line end: JSON for scripts, or words for people.

namespace packwatch::ground {

std::string json_line(const Event& event);
std::string json_line(const ChargeRecord& charge);
std::string json_line(const ChecklistEntry& entry);
std::string json_line(const RunFinding& finding);
std::string json_line(const Note& note);
std::string json_line(const Channel& channel);
std::string json_line(const LoggedAlarm& alarm);
std::string text_line(const LoggedAlarm& alarm);
std::string text_line(const Channel& channel);
std::string text_line(const RunFinding& finding);
std::string text_line(const Note& note);
std::string text_line(const Event& event);
std::string text_line(const ChargeRecord& charge);
std::string text_line(const ChecklistEntry& entry);

}  // namespace packwatch::ground
