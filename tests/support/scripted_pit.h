#pragma once

#include <string>
#include <vector>

#include "car/sim/simulation.h"
#include "car/sim/trace.h"
#include "tests/support/crewed_station.h"

namespace packwatch::test {

/// Plays a trace into a station in simulated time, while a crew follows its script.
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

  Moment now() const { return pit_.now(); }
  ground::StationView view() const { return station_view(station(), pit_.links(), now()); }
  /// The view at each `show`.
  const std::vector<Shown>& shown() const { return shown_; }
  const std::vector<Refused>& refused() const { return refused_; }

  const ground::Station& station() const { return pit_.station(); }
  /// The truth, to hold the view against.
  const sim::Simulation& car() const { return car_; }
  /// Its path, once all that has happened so far is in it.
  std::string log() { return pit_.log(); }

 private:
  bool advance(Millis now, const sim::Observed& car, sim::World& world) override;
  Millis elapsed() const { return now().steady; }

  Profile profile_;
  sim::Trace trace_;
  CrewedStation pit_;
  sim::Simulation car_;
  Millis trace_heard_at_;  ///< The last moment that the trace spoke of.

  std::vector<CrewAction> script_;
  std::size_t performed_ = 0;
  std::vector<Shown> shown_;
  std::vector<Refused> refused_;
};

}  // namespace packwatch::test
