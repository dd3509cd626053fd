#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "tests/judge/dice.h"
#include "tests/station_judge/story.h"

namespace packwatch::station_judge {
namespace {

/// Episodes follow one another until the story is about this long.
constexpr Millis enough = 30_s;
/// Long enough for a station to give up waiting for what it has missed.
constexpr Millis long_quiet_end = 48_s;
constexpr std::array rest_voltages{3.7, 3.9, 4.05};

class CarTeller {
 public:
  CarTeller(const Profile& profile, std::uint32_t seed) : profile_(profile), dice_(seed) {}

  judge::Story tell() {
    rest_voltage_ = dice_.one_of(rest_voltages);
    set("voltage_v", rest_voltage_, 0_s, never);
    const bool healthy = dice_.percent(8);
    while (now_ < enough) {
      const int luck = dice_.between(1, 100);
      if (healthy || luck <= 10) {
        drive(seconds(4, 12));
      } else if (luck <= 35) {
        warnings();
      } else if (luck <= 45) {
        reboot();
      } else {
        trip();
      }
    }
    story_.length = now_ + (dice_.percent(25) ? long_quiet_end : quiet_end);
    return story_;
  }

 private:
  struct Target {
    std::string column;
    Band band;
  };

  Millis seconds(int low, int high) { return 500_ms * dice_.between(2 * low, 2 * high); }

  void set(const std::string& column, double value, Millis from, Millis until) {
    story_.acts.push_back({column, fmt::format("{:.4g}", value), from, until});
  }

  /// Few channels, so that troubles meet on one.
  std::string column_of(Place place) {
    const Layout& layout = profile_.config.layout;
    const int count = place == Place::cell ? layout.cells : layout.sensors;
    const int number = dice_.one_of({1, 2, (count + 1) / 2, count});
    return place == Place::cell ? fmt::format("cell_{}_v", number)
                                : fmt::format("temp_{}_c", number);
  }

  Target target() {
    const Place place = dice_.percent(60) ? Place::sensor : Place::cell;
    const std::vector<Band> bands = bands_of(profile_, place);
    const Band band =
        dice_.percent(place == Place::sensor ? 92 : 60) ? bands.front() : bands.back();
    return {column_of(place), band};
  }

  void roll(Millis from, Millis until) { set("speed_kmh", dice_.between(5, 90), from, until); }

  void drive(Millis length) {
    roll(now_, now_ + length);
    set("current_a", -0.5, now_, now_ + length);
    set("voltage_v", rest_voltage_ - 0.02, now_, now_ + length);
    set("temperature_c", dice_.between(25, 27), now_, never);
    now_ += length;
  }

  void warnings() {
    const Millis length = seconds(15, 35);
    const Millis end = dice_.percent(25) ? never : now_ + length;
    Millis time = now_ + seconds(1, 3);
    Target on = target();
    for (int count = dice_.between(1, 4); count > 0 && time < now_ + length; --count) {
      if (dice_.percent(55)) on = target();
      const double depth = dice_.one_of({-2.4, -0.6, -0.1, 0.2, 0.2, 0.2, 0.5, 0.85, 0.85});
      const Millis until = dice_.percent(25) ? time + seconds(1, 8) : end;
      set(on.column, on.band.value_at(depth), time, until);
      time += seconds(0, 10);
    }
    dice_.percent(70) ? drive(length) : void(now_ += length);
  }

  Millis cut_power(Millis time) {
    const Millis back = time + dice_.one_of({500_ms, 1_s, 1_s, 3_s, 7_s});
    set("power", 0, time, back);
    return back;
  }

  void start(Millis time) {
    set("main_switch", 0, time, time + 1_s);
    now_ = time + 3_s;
  }

  void reboot() {
    const Millis back = cut_power(now_ + seconds(4, 7));
    if (dice_.percent(70)) drive(back + seconds(1, 6) - now_);
    start(std::max(now_, back) + 1_s);
  }

  void fault(Millis from, Millis until) {
    const Config& config = profile_.config;
    const int luck = dice_.between(1, 100);
    if (luck <= 60) {
      const Target on = target();
      set(on.column, on.band.value_at(dice_.one_of({1.25, 1.25, 2.0})), from, until);
    } else if (luck <= 72) {
      story_.acts.push_back(
          {column_of(dice_.percent(70) ? Place::sensor : Place::cell), "open", from, until});
    } else if (luck <= 82 && config.shutdown) {
      set("insulation_kohm", 10, from, until + 3_s);
    } else if (luck <= 82 && config.supplemental) {
      set("supplemental_v", 14.2, from, until + 2_s);
    } else {
      set(config.shutdown ? "link_6_open" : "cutoff", 1, from, until);
    }
  }

  void heat(Millis from, Millis until) {
    const std::string column = column_of(Place::sensor);
    const double trip = bands_of(profile_, Place::sensor).front().trip;
    const double start = dice_.one_of({34.0, 43.0, trip + 1, trip + 1, trip + 25});
    const int step = dice_.one_of({0, 1, 3, 8});
    int rise = 0;
    for (Millis time = from; time < until && start + rise < 125; time += 2_s, rise += step) {
      set(column, start + rise, time, until);
      if (step == 0) break;
    }
  }

  void press(Millis time) { set("reset_button", 1, time, time + 200_ms); }

  /// Something that happens between a trip and its clear.
  void complication(Millis from, Millis until) {
    const int luck = dice_.between(1, 100);
    if (luck <= 22) {
      fault(from, std::min(until, from + seconds(2, 8)));
    } else if (luck <= 52) {
      heat(from, dice_.percent(70) ? std::min(until, from + seconds(4, 14)) : until + 8_s);
    } else if (luck <= 74) {
      roll(from, std::min(until, from + seconds(2, 6)));
    } else if (luck <= 92) {
      cut_power(from);
    } else {
      press(from);
    }
  }

  void trip() {
    const Millis lead = seconds(2, 8);
    const Millis tripped = now_ + lead;
    if (dice_.percent(50)) drive(lead + seconds(0, 2));
    const Millis pressed = tripped + (dice_.percent(25) ? seconds(5, 9) : seconds(14, 32));
    const Millis mended = dice_.percent(65) ? tripped + seconds(2, 4) : pressed - 2_s;
    fault(tripped, mended);
    const int span = static_cast<int>((pressed - tripped).count / 1000);
    for (int count = dice_.one_of({0, 1, 1, 1, 2, 3}); count > 0; --count)
      complication(tripped + seconds(2, span - 3), pressed - 1500_ms);
    if (dice_.percent(92)) press(pressed);
    start(dice_.percent(12) ? cut_power(pressed + 1_s) + 1_s : pressed + seconds(1, 3));
  }

  const Profile& profile_;
  judge::Dice dice_;
  judge::Story story_;
  double rest_voltage_ = 0;
  Millis now_ = 2_s;
};

}  // namespace

judge::Story tell_car_story(const Profile& profile, std::uint32_t seed) {
  const std::vector<Band> bands = bands_of(profile, Place::cell);
  const auto warns_at_rest = [](const Band& band) {
    return band.depth_of(rest_voltages.front()) >= 0 || band.depth_of(rest_voltages.back()) >= 0;
  };
  if (bands.empty() || std::ranges::any_of(bands, warns_at_rest) ||
      bands_of(profile, Place::sensor).empty())
    throw std::runtime_error(
        profile.name() +
        " does not fit the stories, which need limits on cells and sensors, and "
        "cells that rest at 3.7 to 4.05 V. Give it a --trace instead.");
  return CarTeller{profile, seed}.tell();
}

}  // namespace packwatch::station_judge
