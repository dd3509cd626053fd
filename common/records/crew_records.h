#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "common/event.h"
#include "common/units.h"

// What the station and its crew add to a log, beside the car's own data.

namespace packwatch {

enum class Severity : std::uint8_t { warning = 1, critical = 2 };

struct RaisedAlarm {
  std::int64_t id = 0;
  std::string key;  ///< Names the condition: its kind, and after a colon which one of that kind.
  Severity severity = Severity::warning;
  std::string text;
  Millis wall;                 ///< 0 if it was found in a file, with nobody there to hear it.
  std::optional<Millis> time;  ///< Log time, if the car had been heard.
  Finding about;               ///< Its fault, place, channel and value, where it has them.

  std::string kind() const { return key.substr(0, key.find(':')); }
};

struct Acknowledgement {
  std::int64_t alarm_id = 0;
  std::string person;
  Millis wall;
};

/// Something that a person wrote about a moment of the log.
struct Note {
  Millis time;
  Millis wall;  ///< When it was written.
  std::string person;
  std::string text;
};

/// One line in the record of a checklist. Lines are only ever added, and replaying them in order
/// gives the checklist's state. docs/log.md lists the actions.
struct ChecklistEntry {
  std::string checklist;  ///< Its kind, such as "clearing".
  std::string run;        ///< Which time through it.
  Millis wall;
  std::optional<Millis> time;
  std::string action;
  std::string step;
  std::string item;
  std::string label;  ///< The step or item as it was worded then; the file may change later.
  std::string person;
  std::string note;
  bool confirmed = false;  ///< By live telemetry.
};

}  // namespace packwatch
