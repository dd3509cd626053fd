#pragma once

#include <optional>
#include <string>
#include <vector>

#include "car/sim/world/charger_model.h"
#include "car/sim/world/driver.h"
#include "car/sim/world/pack_model.h"
#include "car/sim/world/trouble.h"

namespace packwatch::sim {

struct Plot {
  std::string name;
  std::string summary;
  Millis length;
  double initial_charge = 0.7;
  Fault trouble = Fault::none;
  Millis trouble_begins;
  Millis trouble_rises_for;
  ChargeSource source = ChargeSource::none;  ///< With one, the car stands and charges.
  double imbalance_v = 0;
};

/// The scenarios that this profile can run.
std::vector<Plot> plots_for(const Config& config);

/// Hyphens and underscores are the same in `name`. Throws InputError.
Plot find_plot(const Profile& profile, const std::string& name);

/// A modelled pack, a driver and a crew, acting out a plot.
class Scenario final : public Stimulus {
 public:
  /// Without `scripted_crew` nobody touches the car after a trip, and the run has no end: that is
  /// for a person at the panel.
  Scenario(const Profile& profile, Plot plot, bool scripted_crew, std::uint32_t seed);

  bool advance(Millis now, const Observed& car, World& world) override;

  /// The driver pulls over while this is set.
  void hold(bool held) { held_ = held; }

 private:
  void drive(Millis now, const Observed& car);
  void attend(Millis now, const Observed& car, World& world);

  const Config& config_;
  Plot plot_;
  bool scripted_crew_;
  World undisturbed_;  ///< Before the crew and the trouble act on it.
  Driver driver_;
  PackModel pack_;
  ChargerModel charger_;
  std::optional<Trouble> trouble_;
  bool held_ = false;
  bool recharging_ = false;
  std::optional<Millis> standing_since_;  ///< With the lamp lit.
  std::optional<Millis> lamp_out_at_;
};

}  // namespace packwatch::sim
