#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "ground/rules/rule.h"

namespace packwatch::ground {

/// A pack that gets hotter after its trip. With the contactors open, that heat is its own.
class HeatingRule final : public Rule {
 public:
  using Rule::Rule;

  std::vector<Condition> conditions(Moment now) const override;
  void on_snapshot(const Snapshot& snapshot) override;
  void on_newest(const Snapshot& snapshot) override { hear(snapshot); }
  void on_logged(const Snapshot& snapshot) override { hear(snapshot); }
  void on_trip(const Trip& trip) override;

  bool is_heating(std::size_t sensor) const {
    return sensor >= 1 && sensor <= sensors_.size() && sensors_[sensor - 1].peak;
  }

 private:
  struct Sensor {
    std::optional<double> low;        ///< What a rise is counted from, in °C.
    std::optional<Decicelsius> peak;  ///< While it is heating.
    Millis peak_at;
    Decicelsius last;
    Millis read_at;
    Validity validity = Validity::valid;
    bool has_cooled = false;  ///< After heating, so its value at the trip no longer counts.
  };

  /// Where the pack's own limits put things.
  struct Marks {
    Decicelsius warn;
    Decicelsius trip;
  };

  Marks marks() const;
  void hear(const Snapshot& snapshot);
  static void follow(Sensor& sensor, Decicelsius value, Millis time, Marks marks, bool loaded);
  void hear_at_trip(std::size_t number, Decicelsius value);
  std::string words_for(const Finding& finding) const;

  std::vector<Sensor> sensors_;  ///< Empty while nothing is latched.
  Millis unlatched_at_{-1};
};

}  // namespace packwatch::ground
