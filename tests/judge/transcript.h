#pragma once

#include <map>
#include <string>

#include "car/sim/world/world.h"
#include "tests/judge/story.h"

namespace packwatch::judge {

/// Writes down all that was done to a car, by its story and by its crew, as one story.
class Transcript {
 public:
  explicit Transcript(const Profile& profile) : at_rest_(profile) {}

  /// Call once a cycle.
  void note(Millis now, const sim::World& world);
  const Story& story() const { return story_; }

 private:
  void note_value(const std::string& column, const std::string& value);
  void note_probe(const std::string& column, const sim::Probe& probe, double otherwise);
  void note_row(const std::vector<sim::Probe>& row, double at_rest, const std::string& common,
                const std::string& prefix, const std::string& suffix);

  sim::World at_rest_;
  Story story_;
  std::map<std::string, std::size_t> newest_;  ///< Each column's last act.
};

}  // namespace packwatch::judge
