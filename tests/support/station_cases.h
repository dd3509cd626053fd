#pragma once

#include <string>
#include <vector>

#include "db/reader.h"
#include "tests/support/scripted_pit.h"

namespace packwatch::test {

/// The path of a file in tests/fixtures/cases.
inline std::string case_file(const std::string& name) {
  return source_file("tests/fixtures/cases/" + name);
}

inline std::string case_trace(const std::string& name) {
  return bytes_of(case_file(name + ".csv"));
}

inline std::string case_crew(const std::string& name) {
  return bytes_of(case_file(name + ".crew.txt"));
}

inline ScriptedPit solar_pit(const std::string& trace, const std::string& crew = "") {
  return {load_profile("solar"), trace, crew};
}

inline std::vector<RaisedAlarm> alarms_of_kind(const std::string& log, const std::string& kind) {
  std::vector<RaisedAlarm> alarms = db::Reader{log}.alarms();
  std::erase_if(alarms, [&](const RaisedAlarm& alarm) { return alarm.kind() != kind; });
  return alarms;
}

}  // namespace packwatch::test
