#include "ground/inspection/inspection_day.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "common/text/data_files.h"
#include "common/text/input_error.h"
#include "common/text/strings.h"
#include "ground/pack/moment.h"

namespace packwatch::ground {
namespace {

template <class Q>
std::optional<Located<double>> nearest_to(const TripTest& test, const Survey& survey) {
  const auto worst = observe(Limit<Q>{test.fault, test.place}, survey).worst;
  return worst ? std::optional{Located<double>{worst->value.si(), worst->channel}} : std::nullopt;
}

void judge_record(const Profile& profile, const InspectionRecord& record, TestResult& result) {
  const TripTest& test = *result.test;
  const std::optional<double> rating = test.second_tier ? std::nullopt : rating_of(profile, test);
  const bool beyond = rating && test.beyond(record.meter_value, *rating) > 0;
  if (result.verdict != Verdict::fail)
    result.verdict = beyond || !record.isolated ? Verdict::fail : Verdict::pass;
  if (!rating && !test.second_tier && record.isolated) result.verdict = Verdict::not_applicable;
  if (!result.measured || test.beyond(record.meter_value, *result.measured) > 0) {
    result.measured = record.meter_value;
    result.channel = record.channel;
  }
  if (record.delay) result.delay_s = std::max(result.delay_s.value_or(0), record.delay->si());
  result.note += fmt::format("{}{}meter {}, car {}, {}, {}.{}", result.channels++ > 0 ? "\n" : "",
                             record.channel > 0 ? fmt::format("Channel {}: ", record.channel) : "",
                             test.text(record.meter_value), test.text(record.car_value),
                             wall_text(record.wall, "%F %R"), record.person,
                             record.isolated ? "" : " A contactor stayed closed.");
}

}  // namespace

std::optional<Located<double>> injected_channel(const TripTest& test, const Snapshot& live) {
  if (&test.unit() == &volt) return nearest_to<Millivolts>(test, live.survey());
  return &test.unit() == &ampere ? nearest_to<Milliamps>(test, live.survey())
                                 : nearest_to<Decicelsius>(test, live.survey());
}

bool answers(const TripTest& test, const Finding& trip) {
  return trip.fault == test.fault && trip.place == test.place &&
         trip.limit == std::lround(test.set_point * test.unit().counts);
}

InspectionRecord inspection_record(const db::Reader& log, const TripTest& test, const Trip& trip,
                                   const std::string& meter_reading) {
  std::string typed{trimmed(meter_reading)};
  std::ranges::replace(typed, ',', '.');
  if (lower_case(typed).ends_with(lower_case(test.unit().symbol)))
    typed.resize(typed.size() - test.unit().symbol.size());
  const std::optional<double> number = parse_number(typed);
  const Millis time = trip.time.value_or(Millis{});
  if (!number)
    throw std::runtime_error(
        fmt::format("Type the meter's reading as a number, in {}.", test.unit().symbol));
  InspectionRecord record{
      .time = time,
      .digest = log.description_at(time).value_or(Description{}).digest,
      .fault = test.fault,
      .place = test.place,
      .channel = trip.finding.channel,
      .set_point = test.set_point,
      .car_value = static_cast<double>(trip.finding.value.value_or(0)) / test.unit().counts,
      .meter_value = &test.unit() == &ampere ? std::abs(*number) * test.direction() : *number};
  log.for_each_snapshot(time - test.deadline - 2_s, time + 2_s, [&](const Snapshot& snapshot) {
    const std::optional<Located<double>> seen = injected_channel(test, snapshot);
    if (!record.delay && snapshot.time <= time && seen &&
        test.beyond(seen->value, test.set_point) >= 0)
      record.delay = time - snapshot.time;
    if (snapshot.time > time)
      record.isolated = record.isolated || !snapshot.status.any_contactor_closed();
  });
  return record;
}

Inspection inspection_results(const Profile& profile,
                              const std::vector<InspectionRecord>& records) {
  Inspection inspection{false,
                        "As the station recorded it, with the inspector's meter readings. Delays "
                        "are from telemetry, to 0.1 s."};
  const std::uint64_t own = digest(profile.config);
  for (const TripTest& test : trip_tests(profile.config.limits)) {
    std::map<int, InspectionRecord> latest;
    for (const InspectionRecord& record : records) {
      if (record.digest == own && record.fault == test.fault && record.place == test.place &&
          record.set_point == test.set_point)
        latest[record.channel] = record;
    }
    TestResult& result = inspection.results.emplace_back(result_for(test));
    for (const auto& [channel, record] : latest) judge_record(profile, record, result);
  }
  return inspection;
}

std::optional<Profile> profile_with_digest(std::uint64_t wanted) {
  for (const std::string& folder : {user_config_file("profiles"), shipped_file("profiles")}) {
    for (const std::string& name : toml_names_in(folder)) {
      try {
        if (Profile profile = load_profile(fmt::format("{}/{}.toml", folder, name));
            digest(profile.config) == wanted)
          return profile;
      } catch (const InputError&) {
        continue;  // No car can be running a profile that does not load.
      }
    }
  }
  return std::nullopt;
}

}  // namespace packwatch::ground
