#include <fmt/core.h>
#include <fmt/format.h>

#include "car/sim/simulation.h"
#include "car/sim/trace.h"
#include "ground/rules/charging/charge_tracker.h"
#include "tests/bench/bench.h"
#include "tests/support/charge_error.h"
#include "tests/support/heard.h"
#include "tests/support/programs.h"

namespace packwatch::bench {
namespace {

void report(test::ChargeTrial trial, double target) {
  const std::string start =
      trial.from_share > 0
          ? fmt::format(", booted at {:.0f} %, with 50 mA of offset", trial.from_share * 100)
          : "";
  at_most(target, trial.cycle + start, test::charge_error(trial), "points");
  trial.with_model = false;
  figure("  baseline: plain counting", test::charge_error(trial), "points");
}

void report_charge(const std::string& name) {
  const std::string csv = test::bytes_of(test::drive_cycle(name));
  const Profile profile = load_profile("bench");
  sim::Trace trace{profile, name, csv};
  test::Heard heard;
  sim::Simulation{profile, trace, {[&](Bytes frame) { heard.receive(frame); }}}.run();

  ground::ChargeTracker tracker{{}, [](const ChargeRecord&) {}};
  std::vector<std::pair<Millis, Millis>> forecasts;
  for (const Snapshot& snapshot : heard.live) {
    tracker.hear(snapshot, heard.description.value());
    if (tracker.time_to_full())
      forecasts.emplace_back(snapshot.time, snapshot.time + *tracker.time_to_full());
  }
  const ChargeRecord& charge = tracker.charges().at(0);
  double error = 0;
  for (const auto& forecast : forecasts) error += (forecast.second - charge.end).magnitude().si();
  const double tester = std::stod(test::rows_of(csv).back().at("ah"));
  at_most(1.5, name + ": amp-hours, error", 100 * std::abs(charge.amp_hours / tester - 1), "%");
  figure("  the taper was found at", charge.taper_from.value().si(), "s");
  figure("  time to full, mean error", error / 60 / static_cast<double>(forecasts.size()), "min");
  figure("  baseline: the charge's length", (charge.end - charge.start).si() / 60, "min");
}

void run_charge() {
  if (test::drive_cycle("25degC_US06").empty()) return fmt::print("  No recordings in ../shared\n");
  for (const char* const cycle : {"25degC_US06", "25degC_HWFTa"}) {
    report({cycle}, 0.6);
    for (const double share : {0.3, 0.4, 0.5, 0.6}) report({cycle, share, 0.05, 600}, 2);
  }
  for (const char* const cycle : {"10degC_US06", "0degC_US06"}) report({cycle}, 1.5);
  report_charge("25degC_CCCV_charge_after_1C");
  report_charge("25degC_CCCV_charge_after_US06");
}

const Group charge_group{"charge", run_charge};

}  // namespace
}  // namespace packwatch::bench
