#include "tests/station_judge/campaign.h"

#include <atomic>
#include <future>
#include <mutex>

#include "tests/station_judge/words.h"

namespace packwatch::station_judge {
namespace {

Story car_half(const std::vector<Profile>& profiles, std::uint32_t tape_number) {
  const Profile& profile = profiles[tape_number % profiles.size()];
  return {&profile, tell_car_story(profile, tape_number)};
}

void count_in(Tally& tally, std::uint32_t seed, const Tape& tape, const Verdict& verdict) {
  tally.simulated += tape.length;
  tally.alarms += verdict.alarms;
  if (!verdict.failures.empty()) ++tally.failed_stories;
  for (const auto& [kind, time] : verdict.failures) tally.kinds[kind].insert(seed);
  for (const Alarm& alarm : verdict.needless) tally.needless[shape_of(alarm.text)].insert(seed);
}

}  // namespace

std::string Story::crew_text() const {
  std::string text;
  for (const test::CrewAction& action : ground) text += line_of(action) + '\n';
  return text;
}

std::vector<Profile> usual_cars() {
  return {load_profile("solar"), load_profile("formula"), load_profile("eco"),
          load_profile("bench")};
}

Story tell_story(const std::vector<Profile>& profiles, std::uint32_t seed) {
  Story story = car_half(profiles, seed / stories_per_tape);
  story.ground = tell_ground_story(story.tape(), seed);
  return story;
}

Verdict try_story(const Tape& tape, const Script& script) {
  return judge_evidence(tape, gather_evidence(tape, script));
}

double Tally::needless_per_hour() const {
  std::size_t count = 0;
  for (const auto& [shape, seeds] : needless) count += seeds.size();
  return static_cast<double>(count) * 3600 / simulated.si();
}

Tally try_stories(const std::vector<Profile>& profiles, std::uint32_t first_seed,
                  std::uint32_t stories, std::uint32_t jobs) {
  Tally tally;
  std::mutex tally_mutex;
  const std::uint64_t end = std::uint64_t{first_seed} + stories;
  std::atomic<std::uint64_t> next_tape = first_seed / stories_per_tape;
  const auto work = [&] {
    for (auto number = next_tape++; number * stories_per_tape < end; number = next_tape++) {
      const Tape tape = car_half(profiles, static_cast<std::uint32_t>(number)).tape();
      const std::uint64_t last = std::min(end, (number + 1) * stories_per_tape);
      for (auto i = std::max<std::uint64_t>(first_seed, number * stories_per_tape); i < last; ++i) {
        const auto seed = static_cast<std::uint32_t>(i);
        const Verdict verdict = try_story(tape, tell_ground_story(tape, seed));
        const std::scoped_lock lock{tally_mutex};
        count_in(tally, seed, tape, verdict);
      }
    }
  };
  std::vector<std::future<void>> workers(jobs);
  for (auto& worker : workers) worker = std::async(std::launch::async, work);
  for (auto& worker : workers) worker.get();
  return tally;
}

}  // namespace packwatch::station_judge
