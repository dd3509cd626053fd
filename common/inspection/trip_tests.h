#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/profile/profile.h"

namespace packwatch {

/// One limit as an inspector tests it. Values are in volts, amperes or °C.
struct TripTest {
  Fault fault = Fault::none;
  Place place = Place::none;
  double set_point = 0;
  Millis deadline;
  bool passive = false;
  /// A further, faster limit on what another already watches, such as that for a short circuit.
  bool second_tier = false;

  const Unit& unit() const;
  /// 1 if the value rises to its limit, and -1 if it falls.
  double direction() const { return info(fault).side == Side::high ? 1 : -1; }
  /// How far `value` lies past `mark`; negative on the safe side.
  double beyond(double value, double mark) const;
  /// What the inspectors move the signal by.
  double step() const;
  /// Such as "over_voltage, each cell".
  std::string title() const;
  /// Such as "4.19 V".
  std::string text(double value) const;
  bool operator==(const TripTest&) const = default;
};

/// One for each limit: the main battery's first.
std::vector<TripTest> trip_tests(const Limits& limits);

/// For a string limit that no signal can reach: the string's voltage by which a cell's limit trips.
std::optional<double> shadowed_from(const Config& config, const TripTest& test);

/// The tightest rating that the makers give for what the test watches.
std::optional<double> makers_rating(const Profile& profile, const TripTest& test);
/// The same, or what the team has declared if that is tighter.
std::optional<double> rating_of(const Profile& profile, const TripTest& test);
/// "cell", "module" or "string".
std::string level_of(const Profile& profile, const TripTest& test);
/// What is injected before the test begins.
double nominal_of(const Profile& profile, const TripTest& test);

enum class Verdict { pass, fail, not_applicable, untested };

std::string_view name_of(Verdict verdict);

/// What came of a trip test or, with no `test`, of a check of the car's behaviour.
struct TestResult {
  std::string name;  ///< For scripts. A trip test has its fault's.
  std::string title;
  std::optional<TripTest> test;
  Verdict verdict = Verdict::untested;
  std::optional<double> measured;  ///< Of the channel that tripped last.
  std::optional<double> delay_s;   ///< The longest.
  int channel = 0;
  int channels = 0;  ///< How many were tested.
  std::string note;
};

/// A result with only its names filled in.
TestResult result_for(const TripTest& test);

}  // namespace packwatch
