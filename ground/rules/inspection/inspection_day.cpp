#include "ground/rules/inspection/inspection_day.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>

#include "common/records/moment.h"
#include "common/text/data_files.h"
#include "common/text/input_error.h"
#include "common/text/strings.h"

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
  const bool late = record.delay > test.deadline;
  if (result.verdict == Verdict::fail || beyond || late || !record.isolated) {
    result.verdict = Verdict::fail;
  } else {
    result.verdict = rating || test.second_tier ? Verdict::pass : Verdict::not_applicable;
  }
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
  if (late) result.note += " The car isolated late.";
}

double meter_value(const TripTest& test, const std::string& reading, double car_value) {
  std::string typed{trimmed(reading)};
  std::ranges::replace(typed, ',', '.');
  if (lower_case(typed).ends_with(lower_case(test.unit().symbol)))
    typed.resize(typed.size() - test.unit().symbol.size());
  const std::optional<double> number = parse_number(typed);
  if (!number)
    throw std::runtime_error(
        fmt::format("Type the meter's reading as a number, in {}.", test.unit().symbol));
  const double value = &test.unit() == &ampere ? std::abs(*number) * test.direction() : *number;
  // A slip of the decimal point must not make a pass.
  const double far = &test.unit() == &celsius ? 20 : std::abs(car_value) / 2;
  if (test.beyond(car_value, value) > far)
    throw std::runtime_error(
        fmt::format("The car read {}, which is far from {}. Read the meter again.",
                    test.text(car_value), test.text(value)));
  return value;
}

/// Finds the delay, and whether the contactors opened.
void witness(const db::Reader& log, const TripTest& test, InspectionRecord& record) {
  bool closed_before = false;
  bool heard_after = false;
  Millis still_closed;
  const Millis time = record.time;
  log.for_each_snapshot(time - test.deadline - 2_s, time + 2_s, [&](const Snapshot& snapshot) {
    const bool closed = snapshot.status.any_contactor_closed();
    if (snapshot.time > time) {
      heard_after = true;
      record.isolated = record.isolated || !closed;
      if (!record.isolated) still_closed = snapshot.time - time;
      return;
    }
    closed_before = closed_before || closed;
    const std::optional<Located<double>> seen = injected_channel(test, snapshot);
    if (seen && test.beyond(seen->value, test.set_point) < 0) {
      record.delay.reset();
    } else if (seen && !record.delay) {
      record.delay = time - snapshot.time;
    }
  });
  // A sound contactor opens between two snapshots.
  if (record.isolated && still_closed > snapshot_period)
    record.delay = record.delay.value_or(0_ms) + still_closed;
  if (!heard_after)
    throw std::runtime_error(
        "The car has not been heard just after this trip. Wait, and try again.");
  if (!closed_before)
    throw std::runtime_error(
        "No contactor was seen closed before this trip, so it proves nothing. Switch the car on, "
        "and repeat the test.");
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
  const Millis time = trip.time.value_or(Millis{});
  InspectionRecord record{
      .time = time,
      .digest = log.description_at(time).value_or(Description{}).digest,
      .fault = test.fault,
      .place = test.place,
      .channel = trip.finding.channel,
      .set_point = test.set_point,
      .car_value = static_cast<double>(trip.finding.value.value_or(0)) / test.unit().counts};
  record.meter_value = meter_value(test, meter_reading, record.car_value);
  witness(log, test, record);
  return record;
}

InspectionRecord missed_trip_record(const Profile& profile, const TripTest& test,
                                    const Snapshot& live, const std::string& meter_reading) {
  const Located<double> seen = injected_channel(test, live).value_or(Located<double>{});
  const double meter = meter_value(test, meter_reading, seen.value);
  const double bound =
      test.second_tier ? test.set_point : rating_of(profile, test).value_or(test.set_point);
  if (test.passive || !live.status.any_contactor_closed() || test.beyond(meter, bound) <= 0)
    throw std::runtime_error("The car has not tripped on this limit yet.");
  return {.time = live.time,
          .digest = digest(profile.config),
          .fault = test.fault,
          .place = test.place,
          .channel = seen.channel,
          .set_point = test.set_point,
          .car_value = seen.value,
          .meter_value = meter};
}

Inspection inspection_results(const Profile& profile, const std::vector<InspectionRecord>& records,
                              const std::string& log_path) {
  Inspection inspection{std::filesystem::path{log_path}.filename().string().starts_with("demo-"),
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

std::optional<Profile> profile_of(const Description& car) {
  for (const std::string& folder : {user_config_file("profiles"), shipped_file("profiles")}) {
    std::vector<Profile> found;
    for (const std::string& name : toml_names_in(folder)) {
      try {
        if (Profile profile = load_profile(fmt::format("{}/{}.toml", folder, name));
            digest(profile.config) == car.digest && profile.name() == car.name)
          found.push_back(std::move(profile));
      } catch (const InputError&) {
        continue;  // No car can be running a profile that does not load.
      }
    }
    if (!found.empty()) return found.size() == 1 ? std::optional{found[0]} : std::nullopt;
  }
  return std::nullopt;
}

}  // namespace packwatch::ground
