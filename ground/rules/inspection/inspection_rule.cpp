#include "ground/rules/inspection/inspection_rule.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "common/text/input_error.h"
#include "ground/checklists/objection.h"
#include "ground/checklists/people.h"
#include "ground/rules/seals/seal_rule.h"
#include "ground/rules/trips/trip_rule.h"

namespace packwatch::ground {

InspectionRule::InspectionRule(RuleContext& context, const db::Reader& past)
    : Rule(context), log_path_(past.path()) {}

InspectionRule::News InspectionRule::follow_the_car() {
  News news;
  const std::optional<Description>& car = pack().description();
  if (car && !car->systems.has(System::other_bms) && digest_ != car->digest) {
    digest_ = car->digest;
    profile_ = profile_of(*car);
    tests_ = trip_tests(car->limits);
    if (chosen_ >= tests_.size()) chosen_ = 0;
    try {
      records_ = db::Reader{log_path_}.inspections();
    } catch (const InputError& error) {
      news.trouble = error.what();
    }
    judge();
  }

  const std::optional<Trip>& trip = context_.rule<TripRule>().evidence().trip();
  if (!trip || tests_.empty() || std::exchange(last_trip_, trip->key()) == trip->key()) return news;
  const auto test = std::ranges::find_if(
      tests_, [&](const TripTest& each) { return answers(each, trip->finding); });
  news.trip_chose_its_test = test != tests_.end();
  if (news.trip_chose_its_test) chosen_ = static_cast<std::size_t>(test - tests_.begin());
  return news;
}

void InspectionRule::choose_profile(const std::string& path) {
  Profile profile = load_profile(path);
  if (const std::uint64_t its = packwatch::digest(profile.config); its != digest_) {
    throw std::runtime_error(
        fmt::format("That profile has the digest {:016x}, so it is not what the car runs.", its));
  }
  profile_ = std::move(profile);
  judge();
}

std::string InspectionRule::record(const std::string& meter_reading, const std::string& person,
                                   Moment now) {
  const Trip* const trip = trip_in_hand();
  const Snapshot* const live = pack().live(now);
  if (!trip && !(live && profile_ && test_in_hand()))
    throw std::runtime_error("The car has not tripped on this limit yet.");
  if (!is_a_name(person)) throw std::runtime_error(no_operator);

  context_.save();
  InspectionRecord made =
      trip ? inspection_record(db::Reader{log_path_}, tests_[chosen_], *trip, meter_reading)
           : missed_trip_record(profile_.value(), tests_[chosen_], *live, meter_reading);
  made.wall = now.wall;
  made.person = person;
  context_.log().add(made);
  const bool kept = context_.save();
  records_.push_back(made);
  judge();

  if (!kept) throw std::runtime_error("The disk has not taken this result yet. Write it down too.");
  if (!trip)
    throw std::runtime_error("Recorded as a FAIL: the car did not trip. Remove the signal.");
  return "Recorded. Remove the signal, clear the fault on the car, and choose the next test.";
}

std::string InspectionRule::seal(const std::string& person, Moment now) {
  if (const Objection objection = context_.rule<SealRule>().seal_digest(person, now))
    throw std::runtime_error(*objection);
  return "Sealed. This computer now warns whenever the car reports other limits.";
}

const Profile& InspectionRule::profile_for_the_sheets() const {
  if (!profile_)
    throw std::runtime_error(
        "The sheets need the car's profile. Connect to the car, and choose it.");
  return *profile_;
}

const Trip* InspectionRule::trip_in_hand() const {
  const std::optional<Trip>& trip = context_.rule<TripRule>().evidence().trip();
  const TripTest* const test = test_in_hand();
  return trip && trip->time && test && answers(*test, trip->finding) ? &*trip : nullptr;
}

Inspection InspectionRule::inspection(const Profile& profile) const {
  return inspection_results(profile, records_, log_path_);
}

void InspectionRule::judge() {
  results_ = profile_ ? inspection(*profile_).results : std::vector<TestResult>{};
}

}  // namespace packwatch::ground
