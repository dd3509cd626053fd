#include "common/inspection/trip_tests.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "common/text/strings.h"

namespace packwatch {

const Unit& TripTest::unit() const {
  const Unit* measured_in = info(fault).unit;
  if (!measured_in) throw std::logic_error("a trip test needs a fault that has a limit");
  return *measured_in;
}

// Rounded, so that 28 × 4.2 V is not past 117.6 V.
double TripTest::beyond(double value, double mark) const {
  return std::round((value - mark) * direction() * 1e6) / 1e6;
}

double TripTest::step() const {
  if (&unit() == &volt) return place == Place::string ? 0.1 : 0.01;
  return &unit() == &ampere ? 0.1 : 1;
}

std::string TripTest::title() const {
  constexpr std::array kinds{"over-voltage",
                             "under-voltage",
                             "charge current",
                             "discharge current",
                             "over-temperature while charging",
                             "over-temperature",
                             "under-temperature while charging",
                             "under-temperature"};
  std::string words = kinds.at(static_cast<std::size_t>(kind_of(fault)) - 1);
  if (is_supplemental(fault)) words.insert(0, "supplemental ");
  if (place == Place::string) words += " of the string";
  return capitalised(words) + (second_tier ? ", fast trip at " + text(set_point) : "");
}

std::string TripTest::text(double value) const {
  return fmt::format("{:g} {}", (&unit() == &ampere ? std::abs(value) : value) + 0.0,
                     unit().symbol);
}

std::vector<TripTest> trip_tests(const Limits& limits) {
  std::vector<TripTest> tests;
  limits.for_each([&](const auto& limit) {
    tests.push_back({limit.fault, limit.place, limit.trip.si(), limit.deadline, limit.passive});
  });
  std::ranges::stable_sort(tests, {}, [](const TripTest& test) {
    return std::tuple{test.fault, test.place, test.set_point * test.direction()};
  });
  // A limit that only warns does not stand in for one that isolates.
  for (auto test = tests.begin(); test != tests.end(); ++test) {
    test->second_tier = std::any_of(tests.begin(), test, [&](const TripTest& nearer) {
      return nearer.fault == test->fault && nearer.place == test->place &&
             (test->passive || !nearer.passive);
    });
  }
  return tests;
}

std::optional<double> shadowed_from(const Config& config, const TripTest& test) {
  for (const TripTest& other : trip_tests(config.limits)) {
    const double whole = other.set_point * config.layout.cells;
    if (test.place == Place::string && other.fault == test.fault && other.place == Place::cell &&
        !other.passive && test.beyond(whole, test.set_point) < test.step())
      return whole;
  }
  return std::nullopt;
}

std::optional<double> makers_rating(const Profile& profile, const TripTest& test) {
  if (is_supplemental(test.fault))
    return profile.sheets.supplemental.value_or(Datasheet{}).ratings.of(test.fault);
  std::optional<double> rating;
  for (const Datasheet& cell : profile.sheets.cells) {
    const std::optional<double> own = cell.ratings.of(test.fault);
    if (!own) return std::nullopt;
    const double scaled = *own * (&test.unit() == &ampere ? cell.parallel : 1);
    if (test.place == Place::string) {
      rating = rating.value_or(0) + scaled * cell.series;
    } else if (!rating || test.beyond(*rating, scaled) > 0) {
      rating = scaled;
    }
  }
  return rating ? std::optional{std::round(*rating * 1e6) / 1e6} : std::nullopt;
}

std::optional<double> rating_of(const Profile& profile, const TripTest& test) {
  const std::optional<double> makers = makers_rating(profile, test);
  const bool of_the_pack = !is_supplemental(test.fault) && test.place != Place::cell;
  const std::optional<double> declared =
      of_the_pack ? profile.sheets.declared.of(test.fault) : std::nullopt;
  return declared && (!makers || test.beyond(*makers, *declared) > 0) ? declared : makers;
}

std::string level_of(const Profile& profile, const TripTest& test) {
  if (test.place != Place::cell && test.place != Place::sensor) return "string";
  return profile.config.layout.parallel > 1 || profile.nominal_cell > 5000_mV ? "module" : "cell";
}

double nominal_of(const Profile& profile, const TripTest& test) {
  constexpr double room_temperature = 25;
  if (&test.unit() != &volt) return &test.unit() == &celsius ? room_temperature : 0;
  if (test.place == Place::supplemental)
    return profile.config.supplemental.value_or(Supplemental{}).nominal.si();
  return (profile.nominal_cell * (test.place == Place::string ? profile.config.layout.cells : 1))
      .si();
}

std::string_view name_of(Verdict verdict) {
  constexpr std::array names{"pass", "fail", "n/a", "untested"};
  return names.at(static_cast<std::size_t>(verdict));
}

TestResult result_for(const TripTest& test) {
  const std::string name{name_of(kind_of(test.fault))};
  return {test.second_tier ? "fast_" + name : name, test.title(), test};
}

}  // namespace packwatch
