#include "car/sim/scenario.h"

#include <algorithm>
#include <utility>

#include "common/text/csv_reader.h"
#include "common/text/input_error.h"
#include "common/text/strings.h"

namespace packwatch::sim {
namespace {

constexpr Millis model_period = 50_ms;
constexpr Millis leg = 3600_s;
constexpr Millis driving_in_leg = 3000_s;
constexpr double recharge_below = 0.25;
constexpr double recharge_to = 0.85;

constexpr Millis between_presses = 10_s;
constexpr Millis press_length = 300_ms;

void add_charges(const Config& config, std::vector<Plot>& plots) {
  const auto add = [&](const char* name, const char* summary, Millis length, double charge,
                       ChargeSource source) -> Plot& {
    return plots.emplace_back(Plot{.name = name,
                                   .summary = summary,
                                   .length = length,
                                   .initial_charge = charge,
                                   .source = source});
  };
  if (config.hardware.display_id)
    add("array", "A standing charge from a solar array", leg * 2, 0.85, ChargeSource::array);
  if (!config.charger) return;
  add("charge", "A charge to full", leg * 3, 0.75, ChargeSource::charger);
  if (config.balancing) {
    add("balance", "A charge of a pack whose cells are 80 mV apart", leg * 4, 0.7,
        ChargeSource::charger)
        .imbalance_v = 0.08;
  }
  if (config.charger->kind != ChargerKind::elcon) return;
  add("charger_silent", "A charger that stops reporting", 90_s, 0.6, ChargeSource::goes_silent);
  add("charger_ignores", "A charger that ignores its command", 90_s, 0.6,
      ChargeSource::ignores_command);
  add("charger_restarts", "A charger that restarts by itself", 90_s, 0.6, ChargeSource::restarts);
}

}  // namespace

std::vector<Plot> plots_for(const Config& config) {
  std::vector<Plot> plots{
      {"race_day", "Eight hours of driving, stops and charging, with no fault", leg * 8, 0.9},
      {"drive", "Ten minutes of driving, with no fault", 600_s}};
  for (const Fault fault : possible_troubles(config)) {
    plots.push_back({std::string{name_of(fault)},
                     "A drive, this fault, a stop, the reset and a restart", 120_s, 0.7, fault,
                     15_s, 10_s});
    if (fault == Fault::over_temperature_discharge) {
      plots.insert(plots.begin(), {"demo", "A module overheats, slowly enough to watch", 150_s, 0.8,
                                   fault, 6_s, 24_s});
    }
  }
  add_charges(config, plots);
  return plots;
}

Plot find_plot(const Profile& profile, const std::string& name) {
  std::vector<std::string> names;
  for (const Plot& plot : plots_for(profile.config)) {
    if (plot.name == column_key(name)) return plot;
    names.push_back(plot.name);
  }
  throw InputError(profile.name(), 0, "there is no scenario " + in_quotes(name) + " for this car",
                   "Use one of: " + joined(names));
}

Scenario::Scenario(const Profile& profile, Plot plot, bool scripted_crew, std::uint32_t seed)
    : config_(profile.config),
      plot_(std::move(plot)),
      scripted_crew_(scripted_crew),
      undisturbed_(profile),
      driver_(config_),
      pack_(config_, plot_.initial_charge, driver_.cruise_current(), seed),
      charger_(config_, plot_.source) {
  if (plot_.imbalance_v > 0) pack_.raise(config_.layout.cells / 2U, plot_.imbalance_v);
}

bool Scenario::advance(Millis now, const Observed& car, World& world) {
  if (scripted_crew_ && now > plot_.length) return false;
  drive(now, car);
  world = undisturbed_;
  if (scripted_crew_) attend(now, car, world);
  if (plot_.trouble != Fault::none && now >= plot_.trouble_begins) {
    if (!trouble_) trouble_.emplace(config_, plot_.trouble, plot_.trouble_rises_for);
    trouble_->apply(car, world);
  }
  return true;
}

void Scenario::drive(Millis now, const Observed& car) {
  if (config_.balancing && car.bleeding.any())
    pack_.bleed(car.bleeding, config_.balancing->bleed_current.si() * cycle_period.si());
  if (now.count % model_period.count != 0) return;
  recharging_ =
      recharging_ ? pack_.highest_charge() < recharge_to : pack_.lowest_charge() < recharge_below;
  const bool on_the_road =
      now.count % leg.count < driving_in_leg.count && plot_.source == ChargeSource::none;
  driver_.advance(model_period.si(),
                  car.connected && !car.lamp && on_the_road && !recharging_ && !held_);
  pack_.advance(model_period.si(), car.current);

  World& world = undisturbed_;
  pack_.show(world);
  world.speed = {driver_.speed_kmh()};
  if (config_.supplemental) {
    world.supplemental_demand = {car.connected ? 0.3 : -1.2};  // The pack tops it up.
    world.supplemental_voltage = {config_.supplemental->nominal.si() *
                                  (car.connected ? 1.08 : 1.04)};
  }
  world.charger = recharging_ && driver_.speed_kmh() == 0;
  const double charge_current =
      std::min({driver_.cruise_current(), config_.cell.capacity.si() / 2,
                sustained_limit(config_, Fault::over_current_charge) / 2});
  world.demand = {world.charger ? charge_current : driver_.current()};
  world.charger_status.reset();
  if (plot_.source != ChargeSource::none || (world.charger && config_.charger))
    charger_.advance(model_period.si(), car, world);
}

// The crew tries the button every so often once the car stands, or plugs in the charger where only
// that will do. When the lamp goes out, the driver turns the main switch off and on.
void Scenario::attend(Millis now, const Observed& car, World& world) {
  if (car.lamp && driver_.speed_kmh() == 0 && !standing_since_) standing_since_ = now;
  if (!standing_since_) return;

  const Millis waited = now - *standing_since_;
  if (config_.charger_reset && plot_.trouble == Fault::under_voltage) {
    recharging_ = recharging_ || waited > config_.charger_reset->sleep_after + 10_s;
    return;
  }
  if (car.lamp) lamp_out_at_.reset();
  if (!car.lamp && !lamp_out_at_) lamp_out_at_ = now;
  const Millis since_clear = now - lamp_out_at_.value_or(now);
  world.reset_button = since_clear < press_length && waited >= between_presses &&
                       waited.count % between_presses.count < press_length.count;
  world.main_switch = since_clear < 2_s || since_clear > 3_s;
}

}  // namespace packwatch::sim
