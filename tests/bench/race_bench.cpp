// Six days of racing through the real window, in simulated time.
#include <algorithm>

#include "car/sim/scenario.h"
#include "db/reader.h"
#include "tests/bench/bench.h"
#include "tests/bench/children.h"
#include "tests/support/test_window.h"

namespace packwatch::bench {
namespace {

constexpr int race_days = 6;

class Race {
 public:
  Race() : scenario_(pit_.car.profile, sim::find_plot(pit_.car.profile, "race_day"), false, 1) {
    pit_.type("operator", "Chase Car");
    pit_.car.script = [this](Millis now, const sim::Observed& car, sim::World& world) {
      const sim::World crew = pit_.car.world;
      scenario_.advance(now, car, world);
      world.power = crew.power;
      world.main_switch = crew.main_switch;
      world.reset_button = crew.reset_button;
      if (overheating_) world.sensors[4].value = 50;
    };
  }

  /// The memory after the first hour and a half, and after each day; then what the log holds.
  Numbers run() {
    Numbers numbers;
    for (int hour = 1; hour <= race_days * 8; ++hour) {
      pass(1200_s);
      pit_.link_up = false;
      pass(Millis{20'000 + 37'000 * (hour % 8)});
      pit_.link_up = true;
      pass(600_s);
      if (hour == 2) numbers.push_back(megabytes("VmRSS"));
      if (hour % 3 == 0) trip_and_clear();
      if (hour % 4 == 0) pit_.car.cut_power();
      pass(3600_s * hour - pit_.car.now());
      if (hour % 8 == 0) numbers.push_back(megabytes("VmRSS"));
    }
    pit_.session->station().finish();
    const db::Reader log{pit_.log()};
    const std::vector<Event> logged = log.events();
    const auto missing = std::ranges::count_if(pit_.car.heard.events, [&](const Event& sent) {
      return std::ranges::none_of(logged, [&](const Event& each) {
        return each.boot_id == sent.boot_id && each.number == sent.number;
      });
    });
    for (const std::ptrdiff_t count :
         {std::ssize(pit_.car.heard.events), missing, std::ssize(pit_.car.trips()),
          std::ssize(log.segments()) - 1, std::ssize(log.outages()), std::ssize(log.charges())})
      numbers.push_back(static_cast<double>(count));
    return numbers;
  }

 private:
  /// The window is drawn every 20 s of the car's time, and goes round the first three tabs.
  void pass(Millis duration) {
    for (const Millis end = pit_.car.now() + duration; pit_.car.now() < end;) {
      for (int second = 0; second < 19; ++second) {
        pit_.car.run_for(1_s);
        pit_.session->station().tick(pit_.session->now());
      }
      pit_.run_for(1_s);
      if (++frames_ % 30 == 0)
        pit_.press(std::array{Qt::Key_F1, Qt::Key_F2, Qt::Key_F3, Qt::Key_F9}.at(frames_ / 30 % 4));
      pit_.car.heard.live.clear();
      pit_.car.heard.repeated.clear();
      pit_.car.heard.newest.clear();
      pit_.sounds.clear();
    }
  }

  void trip_and_clear() {
    overheating_ = true;
    pass(20_s);
    overheating_ = false;
    pass(120_s);
    pit_.car.press_button();
    pit_.car.switch_off_and_on();
  }

  test::TestWindow pit_;
  sim::Scenario scenario_;
  bool overheating_ = false;
  std::size_t frames_ = 0;
};

const Child racing{"race", [](const std::string& /*argument*/) { return Race{}.run(); }};

void run_race() {
  const Numbers seen = racing.run("");
  figure("baseline: memory after 90 minutes", seen.at(0), "MB");
  at_most(5, "  more after the first day", seen.at(1) - seen.at(0), "MB");
  for (std::size_t day = 2; day < race_days; ++day)
    figure("  more after day " + std::to_string(day), seen.at(day) - seen.at(0), "MB");
  at_most(8, "  more after the sixth", seen.at(race_days) - seen.at(0), "MB");
  figure("events that the car sent", seen.at(race_days + 1), "");
  at_most(0, "  missing from the log", seen.at(race_days + 2), "");
  std::size_t place = race_days + 3;
  for (const char* const what : {"trips", "reboots", "outages", "charges"})
    at_least(1, what, seen.at(place++), "");
}

const Group race_group{"race", run_race};

}  // namespace
}  // namespace packwatch::bench
