#include <QApplication>

#include <chrono>

#include "tests/bench/bench.h"
#include "tests/support/test_window.h"

namespace packwatch::bench {
namespace {

void run_latency() {
  double worst_ms = 0;
  double worst_by_snapshot_ms = 0;
  test::TestWindow pit;
  pit.run_for(120_s);  // By now the history fills all the spare bandwidth.
  for (int trip = 0; trip < 60; ++trip) {
    pit.run_for(2_s + cycle_period * trip);
    pit.car.world.demand.value = -300;
    pit.car.time_to_open(20_ms).value();
    const Millis opened = pit.car.now() - cycle_period;
    pit.car.world.demand.value = 0;

    // The link's time is simulated. The station's is real, and includes painting the window.
    const auto start = std::chrono::steady_clock::now();
    while (!pit.text("headline").starts_with("FAULT")) pit.car.run_for(cycle_period);
    QApplication::processEvents();
    const std::chrono::duration<double, std::milli> drawing =
        std::chrono::steady_clock::now() - start;
    worst_ms =
        std::max(worst_ms, static_cast<double>((pit.car.now() - opened).count) + drawing.count());

    while (pit.car.status().latched.empty()) pit.car.run_for(cycle_period);
    worst_by_snapshot_ms =
        std::max(worst_by_snapshot_ms, static_cast<double>((pit.car.now() - opened).count));
    pit.car.press_button();
    pit.car.switch_off_and_on();
  }
  at_most(150, "open command to banner at 57,600 baud, worst of 60", worst_ms, "ms");
  figure("  baseline: until the first snapshot that shows the fault", worst_by_snapshot_ms, "ms");
}

const Group latency_group{"latency", run_latency};

}  // namespace
}  // namespace packwatch::bench
