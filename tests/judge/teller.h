#pragma once

#include "common/records/telemetry.h"
#include "tests/judge/dice.h"
#include "tests/judge/story.h"

namespace packwatch::judge {

/// Makes up one story. Each trouble begins at `now_`, which keeps close to what went before.
class Teller {
 public:
  Teller(const Profile& profile, std::uint32_t seed);
  Story tell();

 private:
  using Line = PlainLimit;

  // plots.cpp: the shape of a whole story.
  void calm_day();
  void bad_day();
  void flat_pack();
  void upset_recovery(const Line& line, const std::string& column, double flat);
  void flat_supplemental();
  void long_wait(Millis length);
  void failing_precharge();
  void failing_safety_circuit();
  void slow_pulses();
  void trip_and_restart();
  void move_on();
  void some_troubles(int least, int most);

  // troubles.cpp: one thing that goes wrong, or that somebody does.
  void any_trouble();
  void limit_step();
  void limit_ramp();
  void limit_pulses();
  void bad_reading();
  void sensor_offset();
  void chip_error();
  void flicked_switch();
  void button_press();
  void restart();
  void driving();
  void charging();
  void broken_part();
  void safety_circuit();
  void board_trouble();
  void power_cut();

  // teller.cpp: the words that they are written in.
  void put(const std::string& column, const std::string& value, Millis from, Millis length);
  void put(const std::string& column, double value, Millis from, Millis length);
  /// Once, or over and over.
  void bursts(const std::string& column, const std::string& value, Millis typical);
  /// Near `typical`, much shorter, much longer, or until the crew mends it.
  Millis lasting(Millis typical);
  std::string any_cell();
  std::string any_sensor();
  std::string column_for(const Line& line);
  /// What its column must hold to be `excess` counts beyond `mark`.
  double beyond(const Line& line, int mark, int excess) const;
  double near(const Line& line);
  double well_beyond(const Line& line);
  /// In amperes: a tenth of the capacity an hour, and enough to count as charging.
  double gentle_charge() const;
  const Line* line_for(Fault fault) const;

  static constexpr Millis for_good = 3600_s;

  const Profile& profile_;
  const Config& config_;
  std::vector<Line> lines_;
  Dice dice_;
  Story story_;
  Millis now_;
  std::vector<Millis> moments_;  ///< At which something begins or ends.
};

}  // namespace packwatch::judge
