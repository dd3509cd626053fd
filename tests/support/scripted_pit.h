#pragma once

#include <memory>
#include <string>
#include <vector>

#include "car/sim/simulation.h"
#include "car/sim/trace.h"
#include "ground/station/station.h"
#include "ground/view/station_view.h"
#include "tests/support/crew_script.h"
#include "tests/support/scratch.h"

namespace packwatch::test {

/// Plays a trace into a station in simulated time, while a crew follows its script. People can do
/// only what the view offers them, and do it through the same calls as the window.
class ScriptedPit final : private sim::Stimulus {
 public:
  struct Shown {
    Millis time;
    ground::StationView view;
  };

  /// What the station would not let someone do.
  struct Refused {
    CrewAction action;
    std::string objection;
  };

  /// `trace` is CSV, as docs/simulator.md has it. Throws std::runtime_error, also for a trace that
  /// the simulator would warn of.
  ScriptedPit(Profile profile, const std::string& trace, const std::string& crew = "");

  /// Up to and including what the crew does at `time`. Past the trace's end, its last row holds.
  void run_to(Millis time);
  /// Until the script is over, and the trace has been over for two seconds.
  void run();

  Moment now() const { return {time_, time_ + 1'800'000'000_s}; }
  ground::StationView view() const;
  /// The view at each `show`.
  const std::vector<Shown>& shown() const { return shown_; }
  const std::vector<Refused>& refused() const { return refused_; }

  const ground::Station& station() const { return *station_; }
  /// The truth, to hold the view against.
  const sim::Simulation& car() const { return car_; }
  /// Its path, once all that has happened so far is in it.
  std::string log();

 private:
  bool advance(Millis now, const sim::Observed& car, sim::World& world) override;
  void start_station();
  void carry(Bytes sent);
  void step();
  ground::Objection perform(const CrewAction& action);
  ground::Objection work_checklist(const CrewAction& action);

  Scratch scratch_;
  Profile profile_;
  sim::Trace trace_;
  sim::Simulation car_;
  std::unique_ptr<ground::Station> station_;
  Millis time_;
  Millis trace_heard_at_;  ///< The last moment that the trace spoke of.

  bool link_up_ = true;
  bool lagging_ = false;
  std::vector<std::uint8_t> buffered_;
  std::size_t sent_in_lag_ = 0;

  std::vector<CrewAction> script_;
  std::size_t performed_ = 0;
  std::vector<Shown> shown_;
  std::vector<Refused> refused_;
};

}  // namespace packwatch::test
