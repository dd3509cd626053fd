#include "tests/support/other_car.h"

#include "car/sim/simulation.h"
#include "car/sim/trace.h"

namespace packwatch::test {
namespace {

struct Broadcast {
  Millis time;
  std::vector<std::uint8_t> frame;
};

std::vector<Broadcast> run_other_car() {
  Profile profile = load_profile("bench");
  profile.config.car_id = OtherCar::car_id;
  sim::Trace trace{profile, "other car", "time_s,temp_1_c\n0,25\n25,75\n180,75\n"};
  std::vector<Broadcast> sent;
  Millis now;
  const auto radio = [&](Bytes frame) { sent.push_back({now, {frame.begin(), frame.end()}}); };
  sim::Simulation car{profile, trace, {.radio = radio, .first_boot_id = 9000}};
  while (car.step()) now = car.now();
  return sent;
}

}  // namespace

std::vector<Bytes> OtherCar::step() {
  if (!in_range && time_ == 0_ms) return {};
  static const std::vector<Broadcast> broadcasts = run_other_car();
  std::vector<Bytes> heard;
  for (; sent_ < broadcasts.size() && broadcasts[sent_].time <= time_; ++sent_) {
    if (in_range) heard.emplace_back(broadcasts[sent_].frame);
  }
  time_ += cycle_period;
  return heard;
}

}  // namespace packwatch::test
