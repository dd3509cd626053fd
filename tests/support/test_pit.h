#pragma once

#include <memory>

#include "ground/rules/clearing/clearing_rule.h"
#include "ground/station/station.h"
#include "ground/view/station_view.h"
#include "tests/support/scratch.h"
#include "tests/support/test_car.h"

namespace packwatch::test {

/// A car and a station that listens to it, both in simulated time.
class TestPit {
 public:
  explicit TestPit(const std::string& profile = "solar") : car(profile) {
    car.also_to = [this](Bytes frame) {
      if (link_up) station->receive(frame, now());
    };
    restart_station();
    run_for(3_s);
  }

  Moment now() const {
    return {.steady = car.now(), .wall = car.now() + 1'800'000'000_s + clock_error};
  }
  std::string log() const { return scratch.path("run.db"); }

  void run_for(Millis duration) {
    for (const Millis end = car.now() + duration; car.now() < end;) {
      car.run_for(snapshot_period);
      station->tick(now());
    }
  }
  void restart_station() {
    station.reset();
    station = std::make_unique<ground::Station>(ground::Station::Options{log()});
    station->start_links({"radio"}, false);
  }
  /// Overheats sensor 3 until the car trips, and lets it cool.
  void trip() {
    car.world.sensors[2].value = 61;
    run_for(2_s);
    car.world.sensors[2].value = 25;
    run_for(1_s);
  }

  ground::StationView view() const { return station_view(*station, {}, now()); }
  ground::BannerView banner() const { return banner_view(*station, {}, now()); }
  const ground::Clearing& clearing() const {
    return station->rule<ground::ClearingRule>().clearing();
  }

  ground::Objection work_checklist(
      const std::function<ground::Objection(ground::Walkthrough&)>& act) const {
    return station->work<ground::ClearingRule>(
        now(), [&](ground::ClearingRule& rule) { return act(rule.walkthrough()); });
  }

  Scratch scratch;
  TestCar car;
  std::unique_ptr<ground::Station> station;
  bool link_up = true;
  Millis clock_error;
};

}  // namespace packwatch::test
