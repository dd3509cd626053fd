#pragma once

#include <functional>
#include <set>

#include "tests/station_judge/hearing.h"
#include "tests/station_judge/story.h"

namespace packwatch::station_judge {

/// So many seeds in a row share one run of a car.
inline constexpr std::uint32_t stories_per_tape = 16;

struct Story {
  const Profile* profile = nullptr;
  judge::Story car;
  Script ground;

  Tape tape() const { return {*profile, "trace.csv", car.csv()}; }
  std::string crew_text() const;
};

/// The shipped profiles that the stories fit.
std::vector<Profile> usual_cars();

/// The profiles take the tapes in turn.
Story tell_story(const std::vector<Profile>& profiles, std::uint32_t seed);

Verdict try_story(const Tape& tape, const Script& script);

/// A small story that still fails.
Story shrink(Story story, const std::function<bool(const Tape&, const Script&)>& fails);

struct Tally {
  std::uint32_t failed_stories = 0;
  Millis simulated;
  std::size_t alarms = 0;
  std::map<std::string, std::set<std::uint32_t>> kinds;  ///< The seeds that failed in each way.
  std::map<std::string, std::multiset<std::uint32_t>> needless;  ///< By the shape of the text.

  double needless_per_hour() const;
};

/// The tally does not depend on `jobs`.
Tally try_stories(const std::vector<Profile>& profiles, std::uint32_t first_seed,
                  std::uint32_t stories, std::uint32_t jobs);

}  // namespace packwatch::station_judge
