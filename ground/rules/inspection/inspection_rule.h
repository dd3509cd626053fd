#pragma once

#include "ground/rules/inspection/inspection_day.h"
#include "ground/rules/rule.h"

namespace packwatch::ground {

/// Inspection day: the car's limits as tests, the one in hand, and the results so far. What people
/// do throws std::runtime_error with the reason if it cannot be done.
class InspectionRule final : public Rule {
 public:
  InspectionRule(RuleContext& context, const db::Reader& past);

  struct News {
    bool trip_chose_its_test = false;
    std::string trouble;  ///< Why the earlier results could not be read.
  };

  /// Takes in another digest, and lets a new trip choose its own test. It reads the profiles and
  /// the log, which a race day never needs, so it waits until inspection_view() asks.
  News follow_the_car();

  void choose(std::size_t test) { chosen_ = test; }
  void choose_profile(const std::string& path);
  /// Records the trip in hand or, with none, that the car has failed to trip. Returns what to do
  /// next.
  std::string record(const std::string& meter_reading, const std::string& person, Moment now);

  /// Returns what that means.
  std::string seal(const std::string& person, Moment now);
  const Profile& profile_for_the_sheets() const;

  std::optional<std::uint64_t> digest() const { return digest_; }
  const std::optional<Profile>& profile() const { return profile_; }
  const std::vector<TripTest>& tests() const { return tests_; }
  /// One for each test; none without a profile.
  const std::vector<TestResult>& results() const { return results_; }
  std::size_t chosen() const { return chosen_; }
  /// Null while there are no tests.
  const TripTest* test_in_hand() const {
    return chosen_ < tests_.size() ? &tests_[chosen_] : nullptr;
  }
  /// The latest trip, if it is of that test.
  const Trip* trip_in_hand() const;
  /// The results, for the forms.
  Inspection inspection(const Profile& profile) const;

 private:
  void judge();

  std::string log_path_;
  std::vector<InspectionRecord> records_;
  std::optional<std::uint64_t> digest_;
  std::optional<Profile> profile_;
  std::vector<TripTest> tests_;
  std::vector<TestResult> results_;
  std::size_t chosen_ = 0;
  std::string last_trip_;
};

}  // namespace packwatch::ground
