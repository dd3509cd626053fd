#include <algorithm>
#include <array>

#include "tests/judge/dice.h"
#include "tests/station_judge/story.h"

namespace packwatch::station_judge {
namespace {

constexpr std::array inspectors{"Ines", "Ines", "Ines", "Ivo"};
constexpr std::array items{"swelling", "swelling", "smoke", "wiring"};
/// A crew tries each step that its car or its fault may have, and is refused the others.
constexpr std::array steps_before{"stopped", "isolated", "light"};
constexpr std::array steps_after{"link", "insulation", "device", "supplemental", "meter"};
constexpr std::array steps_of_the_car{"conditions", "button", "restart"};

class GroundTeller {
 public:
  // Not the car's own sequence of throws, though their seeds may be equal.
  GroundTeller(const Tape& tape, std::uint32_t seed)
      : tape_(tape), dice_(std::uint64_t{seed} << 32 | 1), end_(tape.length - quiet_end + 3_s) {}

  Script tell() {
    for (int count = dice_.one_of({0, 0, 1, 1, 1, 2, 3}); count > 0; --count) spoil_link();
    for (int count = dice_.one_of({0, 0, 0, 0, 1, 1, 2}); count > 0; --count)
      add(moment(), Verb::restart);
    if (dice_.percent(12)) other_car();
    acknowledge();
    for (const Latch& latch : tape_.latches) attend(latch);
    if (dice_.percent(10)) checklist(moment());
    for (int count = dice_.one_of({0, 0, 0, 0, 1, 1, 2}); count > 0; --count) finding();
    for (int count = dice_.one_of({0, 0, 2, 8}); count > 0; --count) anything();
    std::ranges::stable_sort(script_, {}, &test::CrewAction::time);
    std::erase_if(script_, [&](const auto& action) { return action.time > tape_.length; });
    return script_;
  }

 private:
  Millis between(Millis low, Millis high) {
    return 100_ms * dice_.between(static_cast<int>(low.count / 100),
                                  static_cast<int>(std::max(low, high).count / 100));
  }

  /// Often near a trip, a clear or a boot.
  Millis moment() {
    std::vector<Millis> marks;
    for (const Latch& latch : tape_.latches) {
      marks.push_back(latch.from);
      if (latch.cleared != never) marks.push_back(latch.cleared);
    }
    for (const auto& [id, boot] : tape_.boots) {
      if (boot > 1_s) marks.push_back(boot);
    }
    if (marks.empty() || dice_.percent(50)) return between(0_s, end_);
    const Millis mark = dice_.one_of(marks);
    return between(std::max(mark - 6_s, 0_s), mark + 4_s);
  }

  void add(Millis time, Verb verb, const std::string& object = "") {
    // An acknowledgement has a moment to itself, so that it is plain which alarms it covers.
    script_.push_back({verb == Verb::ack ? time + 50_ms : time, verb, object});
  }

  void outage(Millis from, Millis until) {
    add(from, Verb::link_down);
    if (dice_.percent(96)) add(std::max(from, std::min(until, end_)), Verb::link_up);
  }

  void spoil_link() {
    const Millis from = moment();
    const Millis until = from + between(1_s, 30_s);
    const int luck = dice_.between(1, 100);
    if (luck <= 50) return outage(from, until);
    if (luck <= 72) {
      add(from, Verb::loss, dice_.one_of({"2", "10", "30", "60"}));
      if (dice_.percent(60)) add(until, Verb::loss, "0");
      return;
    }
    add(from, Verb::lag);
    const bool holds = dice_.percent(30);
    if (holds) add(until, Verb::lag_holds);
    if (dice_.percent(90)) add(holds ? until + between(2_s, 15_s) : until, Verb::lag_ends);
  }

  void other_car() {
    const Millis from = std::max(moment(), 3_s);
    add(from, Verb::other_car_on);
    if (dice_.percent(50)) add(from + between(2_s, 40_s), Verb::other_car_off);
    if (!dice_.percent(50)) return;
    const Millis restart = from + between(1_s, 5_s);
    outage(restart - 500_ms, restart + between(500_ms, 10_s));
    add(restart, Verb::restart);
  }

  void acknowledge() {
    const Millis slowest = dice_.one_of({4_s, 10_s, 10_s, 25_s, 200_s});
    for (Millis time = between(1_s, slowest); time < tape_.length; time += between(1_s, slowest))
      add(time, Verb::ack);
  }

  void checklist(Millis time) {
    const Millis slowest = dice_.one_of({0_ms, 0_ms, 300_ms, 1_s});
    const auto next = [&](Verb verb, const std::string& object = "") {
      add(time, verb, object);
      time += between(0_ms, slowest);
    };
    next(Verb::begin);
    for (const char* step : steps_before) next(Verb::confirm, step);
    next(Verb::driver, "Dan");
    next(Verb::inspector, dice_.one_of(inspectors));
    next(Verb::inspect);
    for (const char* step : steps_after) add(time, Verb::confirm, step);
    if (!dice_.percent(20)) return;
    for (const char* step : steps_of_the_car) next(Verb::confirm, step);
  }

  void attend(const Latch& latch) {
    const Millis over = std::min(latch.cleared, end_);
    const int luck = dice_.between(1, 100);
    if (luck <= 10) {  // All of it goes unheard.
      outage(std::max(latch.from - between(500_ms, 5_s), 0_s), over + between(500_ms, 8_s));
      if (dice_.percent(50)) checklist(between(latch.from, over + 5_s));
    } else if (luck <= 18) {  // The crew is at work before there is anything to find.
      const Millis begun = std::max(latch.from - between(2_s, 10_s), 3_s);
      outage(begun - between(2_s, 3_s), latch.from + between(0_s, 8_s));
      checklist(begun);
    } else if (luck <= 88) {
      const Millis begun = between(latch.from, dice_.percent(60) ? latch.from + 6_s : over);
      checklist(begun);
      if (dice_.percent(25)) outage(begun + between(0_s, 4_s), between(begun + 4_s, over + 4_s));
      if (dice_.percent(25)) checklist(between(begun, over));
    }
  }

  void finding() {
    const Millis found = moment();
    const char* const item = dice_.one_of(items);
    if (dice_.percent(60)) add(found, Verb::inspector, dice_.one_of(inspectors));
    add(found, Verb::bad, item);
    if (!dice_.percent(65)) return;
    const Millis withdrawn = found + between(500_ms, 30_s);
    if (dice_.percent(60)) add(withdrawn, Verb::inspector, dice_.one_of(inspectors));
    add(withdrawn, Verb::withdraw, item);
  }

  void anything() {
    const Millis time = moment();
    switch (dice_.between(1, 8)) {
      case 1: return add(time, Verb::begin);
      case 2: return add(time, Verb::confirm, dice_.one_of(steps_before));
      case 3: return add(time, Verb::confirm, dice_.one_of(steps_of_the_car));
      case 4: return add(time, Verb::driver, dice_.one_of({"Dan", "Dora"}));
      case 5: return add(time, Verb::inspector, dice_.one_of({"Ines", "Ivo", "Dan"}));
      case 6: return add(time, Verb::inspect);
      case 7: return add(time, Verb::withdraw, dice_.one_of(items));
      default: return add(time, Verb::ack);
    }
  }

  const Tape& tape_;
  judge::Dice dice_;
  Millis end_;  ///< Of the link's outages.
  Script script_;
};

}  // namespace

Script tell_ground_story(const Tape& tape, std::uint32_t seed) {
  return GroundTeller{tape, seed}.tell();
}

}  // namespace packwatch::station_judge
