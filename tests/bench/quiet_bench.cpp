// A healthy race day, heard through a radio that loses packets, must not nag.

#include <algorithm>
#include <random>

#include "car/sim/scenario.h"
#include "db/reader.h"
#include "tests/bench/bench.h"
#include "tests/support/test_pit.h"

namespace packwatch::bench {
namespace {

struct Day {
  double alarms = 0;
  double ok_percent = 0;
};

/// `hot` is for the baseline: a sensor at its warning for a minute in each hour.
Day race_day(double loss, bool hot) {
  test::TestPit pit;
  sim::Scenario scenario{pit.car.profile, sim::find_plot(pit.car.profile, "race_day"), true, 1};
  pit.car.script = [&](Millis now, const sim::Observed& car, sim::World& world) {
    scenario.advance(now, car, world);
    if (hot && now.count / 60'000 % 60 == 30) world.sensors[0].value = 37.5;
  };
  std::mt19937 random{15};
  std::bernoulli_distribution lost{loss};
  pit.car.also_to = [&](Bytes frame) {
    if (!lost(random)) pit.station->receive(frame, pit.now());
  };

  constexpr int seconds = 8 * 3600;
  int ok = 0;
  for (int second = 0; second < seconds; ++second) {
    pit.run_for(1_s);
    ok += pit.banner().title.starts_with("PACK OK") ? 1 : 0;
    pit.car.heard.live.clear();
    pit.car.heard.repeated.clear();
    pit.car.heard.newest.clear();
  }
  pit.station->finish();
  const auto alarms =
      std::ranges::count_if(db::Reader{pit.log()}.alarms(),
                            [](const RaisedAlarm& alarm) { return alarm.kind() != "link"; });
  return {static_cast<double>(alarms), 100.0 * ok / seconds};
}

void run_quiet() {
  at_least(8, "baseline: alarms in 8 hours, with a warm sensor each hour",
           race_day(0.05, true).alarms, "");
  for (const int percent : {5, 20}) {
    const Day day = race_day(percent / 100.0, false);
    at_most(0, "alarms about a healthy pack, " + std::to_string(percent) + " % of packets lost",
            day.alarms, "");
    figure("  time at PACK OK", day.ok_percent, "%");
  }
}

const Group quiet_group{"quiet", run_quiet};

}  // namespace
}  // namespace packwatch::bench
