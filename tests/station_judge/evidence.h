#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/records/crew_records.h"
#include "ground/view/banner_view.h"
#include "tests/station_judge/tape.h"
#include "tests/support/crew_script.h"

namespace packwatch::station_judge {

using Script = std::vector<test::CrewAction>;
using Verb = test::CrewAction::Verb;

inline constexpr Millis look_period = 500_ms;

/// The screen at one moment, and what the radio had brought by then since the station started.
struct Look {
  Millis time;
  ground::BannerView banner;
  bool sounding = false;
  std::optional<std::string> margin;  ///< The tile's note, which is read only now and then.

  Millis station_started;
  std::optional<Millis> heard;  ///< When the newest live snapshot was taken.
  Millis silence;               ///< Since it arrived.
  Millis hidden_lag;            ///< The least delay that any snapshot of its boot has had.
  Millis fresh_for;             ///< How long snapshots have come on time, with the limits known.

  /// As much of the data's age as a station can know.
  Millis age() const { return time - *heard - hidden_lag; }
  /// Whether the station has no excuse for not knowing the pack.
  bool informed() const { return fresh_for >= 2_s; }
};

struct Deed {
  test::CrewAction action;
  bool refused = false;
  std::string inspector;  ///< Whose name was on the form, for a finding or its withdrawal.
};

struct Arrival {
  Millis time;
  const Sent* sent = nullptr;
};

struct Alarm {
  Millis time;
  Severity severity = Severity::warning;
  std::string text;
  std::vector<Channel> channels;  ///< Those that it names.
  Millis acknowledged = never;

  bool waits_at(Millis moment) const { return time <= moment && moment < acknowledged; }
  bool names(Channel channel) const;
  bool names_a(Place place) const;
};

/// A line of the record of clearing.
struct Entry {
  Millis written;
  std::optional<Millis> about;  ///< The time that the log gives it.
  ChecklistEntry line;
};

/// All that the station showed and wrote in one story, and all that it was given.
struct Evidence {
  std::vector<Look> looks;
  std::vector<Deed> deeds;
  std::vector<Arrival> arrivals;
  std::vector<Arrival> live_arrivals;

  std::vector<Alarm> alarms;
  std::vector<Entry> entries;
  std::vector<std::string> notes;
  bool logs_another_car = false;

  /// When the newest live snapshot that had arrived by `time` was taken.
  Millis heard_by(Millis time) const;
  /// When the crew first did that, at or after `from`.
  Millis first(Verb verb, Millis from = {}) const;
};

/// Plays the tape to a new station, in step with what ScriptedPit would do. The result refers to
/// the tape.
Evidence gather_evidence(const Tape& tape, const Script& script);

/// Has logs made in memory from now on, if the machine has a folder there and TMPDIR is not set.
void keep_logs_in_memory();

}  // namespace packwatch::station_judge
