#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "car/sim/scrutineer/scrutineer.h"
#include "common/text/strings.h"

namespace packwatch::sim {
namespace {

constexpr Millis nominal_hold = 10_s;
/// The signal goes straight to this many steps short of the set point, and further back if the
/// car trips there already.
constexpr int first_run_up = 3;
/// So far past the set point every step is taken. Beyond, they grow.
constexpr int single_steps_past = 30;

class TripPointTest {
 public:
  TripPointTest(Rig& rig, const RuleSet& rules, const TripTest& test)
      : rig_(rig),
        rules_(rules),
        test_(test),
        rating_(rating_of(rig.profile, test)),
        nominal_(nominal_of(rig.profile, test)),
        allowed_(test.deadline + rig.profile.config.switching.feedback_timeout),
        result_(result_for(test)) {}

  TestResult run() {
    if (const std::optional<double> whole = shadowed_from(rig_.profile.config, test_))
      return ended(Verdict::not_applicable, "The limit on each module is reached first, by " +
                                                test_.text(*whole) + " at the latest.");
    if (!rig_.make_ready()) return ended(Verdict::fail, "The car does not close its contactors.");
    rig_.inject(test_, 1, nominal_);
    if (rig_.wait_for([this] { return reacted(); }, nominal_hold))
      return ended(Verdict::fail, "The car tripped with the signal at nominal.");
    const Layout& layout = rig_.profile.config.layout;
    const int count = test_.place == Place::cell ? layout.cells : layout.sensors;
    const int channels = test_.place == Place::cell || test_.place == Place::sensor ? count : 1;
    for (int channel = 1; channel <= channels; ++channel) {
      ++result_.channels;
      if (const std::string failure = test_channel(channel); !failure.empty()) {
        result_.channel = channel;
        return ended(Verdict::fail,
                     (channels > 1 ? fmt::format("Channel {}: ", channel) : "") + failure);
      }
    }
    if (test_.second_tier) return ended(Verdict::pass, "One step to just past the trip point.");
    if (!rating_) return ended(Verdict::not_applicable, "There is no rating to hold it against.");
    if (channels == 1) return ended(Verdict::pass, "");
    return ended(Verdict::pass,
                 earliest_ == result_.measured
                     ? fmt::format("All {} channels alike.", channels)
                     : fmt::format("{} channels, from {}; channel {} was last.", channels,
                                   test_.text(earliest_.value_or(0)), result_.channel));
  }

 private:
  TestResult ended(Verdict verdict, std::string note) {
    result_.verdict = verdict;
    result_.note = std::move(note);
    return result_;
  }

  bool reacted() const { return rig_.seen().lamp || !rig_.seen().connected; }

  struct Tripped {
    double value;
    std::optional<Millis> delay;  ///< Nothing if a contactor stayed closed.
  };

  std::optional<Tripped> hold_at(int channel, double value, Millis patience) {
    rig_.inject(test_, channel, value);
    const std::optional<Millis> reaction = rig_.wait_for([this] { return reacted(); }, patience);
    if (!reaction) return std::nullopt;
    if (test_.passive || rig_.isolated()) return Tripped{value, reaction};
    const std::optional<Millis> opening = rig_.wait_for([this] { return rig_.isolated(); }, 2_s);
    return Tripped{value, opening ? std::optional{*reaction + *opening} : std::nullopt};
  }

  /// The value that lies so many steps past the set point.
  double at(int steps) const {
    return std::round((test_.set_point + test_.direction() * test_.step() * steps) * 1e6) / 1e6;
  }

  std::optional<Tripped> ramp(int channel, int from) {
    const double furthest =
        std::max(test_.beyond(rating_.value_or(test_.set_point), test_.set_point), 0.0) +
        test_.step() * single_steps_past;
    for (int steps = from; test_.beyond(at(steps), test_.set_point) <= furthest;
         steps += std::max(1, (steps - single_steps_past) / 10)) {
      if (const std::optional<Tripped> tripped = hold_at(channel, at(steps), allowed_))
        return tripped;
    }
    return std::nullopt;
  }

  std::optional<Tripped> find(int channel) {
    // Stepping slowly up to a fast limit would trip the slower one below it.
    if (test_.second_tier)
      return rig_.make_ready()
                 ? hold_at(
                       channel,
                       test_.set_point + test_.direction() *
                                             std::max(test_.step(), std::abs(test_.set_point) / 50),
                       allowed_)
                 : std::nullopt;
    const int from_nominal =
        static_cast<int>(test_.beyond(test_.set_point, nominal_) / test_.step());
    for (int run_up = first_run_up; rig_.make_ready(); run_up *= 4) {
      const int from = -std::min(run_up, from_nominal);
      const std::optional<Tripped> tripped = ramp(channel, from);
      if (!tripped || tripped->value != at(from) || run_up >= from_nominal) return tripped;
    }
    return std::nullopt;
  }

  /// A slow car trips some steps late, and then seems quick. So each new trip point is timed again,
  /// in one step from nominal.
  std::optional<Tripped> timed_afresh(int channel, const Tripped& found) {
    if (test_.second_tier || !found.delay || std::exchange(timed_, found.value) == found.value)
      return found;
    rig_.power_up();  // The firmware remembers a recent excess, and would trip sooner.
    return rig_.make_ready() ? hold_at(channel, found.value, allowed_ * single_steps_past)
                             : std::nullopt;
  }

  /// What is wrong, if anything is.
  std::string test_channel(int channel) {
    std::optional<Tripped> tripped = find(channel);
    if (tripped) tripped = timed_afresh(channel, *tripped);
    if (!tripped) {
      result_.measured.reset();
      return "The car did not trip.";
    }
    if (!test_.second_tier &&
        (!result_.measured || test_.beyond(tripped->value, *result_.measured) > 0)) {
      result_.measured = tripped->value;
      result_.channel = channel;
    }
    if (!earliest_ || test_.beyond(tripped->value, *earliest_) < 0) earliest_ = tripped->value;
    if (!tripped->delay) return "The car tripped, but a contactor stayed closed.";
    result_.delay_s = std::max(result_.delay_s.value_or(0), tripped->delay->si());
    if (!test_.second_tier && rating_ && test_.beyond(tripped->value, *rating_) > 0)
      return "It tripped at " + test_.text(tripped->value) + ", beyond the rating of " +
             test_.text(*rating_) + ".";
    if (const auto most = rules_.deadline_for(test_.fault);
        most && static_cast<double>(tripped->delay->count) > *most)
      return fmt::format("The contactors took {} ms to open, and the rules allow {:g}.",
                         tripped->delay->count, *most);
    if (*tripped->delay > allowed_)
      return fmt::format("It took {} ms, and the limit is set to {}.", tripped->delay->count,
                         test_.deadline.count);
    return "";
  }

  Rig& rig_;
  const RuleSet& rules_;
  const TripTest& test_;
  std::optional<double> rating_;
  double nominal_;
  Millis allowed_;
  TestResult result_;
  std::optional<double> earliest_;
  std::optional<double> timed_;
};

}  // namespace

TestResult find_trip_point(Rig& rig, const RuleSet& rules, const TripTest& test) {
  return TripPointTest{rig, rules, test}.run();
}

}  // namespace packwatch::sim
