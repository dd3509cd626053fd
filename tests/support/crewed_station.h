#pragma once

#include <memory>
#include <string>
#include <vector>

#include "ground/station/station.h"
#include "ground/view/station_view.h"
#include "tests/support/crew_script.h"
#include "tests/support/other_car.h"
#include "tests/support/scratch.h"
#include "tests/support/scripted_link.h"

namespace packwatch::test {

/// A station in simulated time, with its radio and its crew. People can do only what the view
/// offers them, and do it through the same calls as the window.
class CrewedStation {
 public:
  /// What the laptop's clock reads at time 0.
  static constexpr Millis first_wall = 1'800'000'000_s;

  CrewedStation();

  /// Takes a frame that the car sends in this cycle, and returns those that reached the station.
  std::vector<ScriptedLink::Frame> carry(Bytes frame);
  void pass_cycle();
  /// Does it now, whatever its time.
  ground::Objection perform(const CrewAction& action);

  Moment now() const { return {time_, first_wall + time_}; }
  const ground::Station& station() const { return *station_; }
  const ground::LinkStates& links() const { return links_; }
  /// Its path, once all that has happened so far is in it.
  std::string log();

 private:
  void start_station();
  ground::Objection work_checklist(const CrewAction& action);

  Scratch scratch_;
  ground::LinkStates links_;
  std::unique_ptr<ground::Station> station_;
  ScriptedLink link_;
  OtherCar other_car_;
  Millis time_;
};

}  // namespace packwatch::test
