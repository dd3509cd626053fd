#include "ground/sources/import/csv_times.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/measures/median.h"
#include "common/text/csv_reader.h"
#include "common/text/input_error.h"
#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

using TimeFormat = MappedTime::Format;

constexpr double day_s = 86'400;
constexpr double earliest_epoch_s = 9e8;

std::optional<double> from_hhmmss(double number) {
  const double seconds = std::fmod(number, 100);
  const double minutes = std::fmod(std::floor(number / 100), 100);
  if (number < 0 || number >= 240'000 || seconds >= 60 || minutes >= 60) return std::nullopt;
  return std::floor(number / 10'000) * 3600 + minutes * 60 + seconds;
}

/// Plain seconds in small steps cannot pass a hundred without a 60 to 99 among them.
bool looks_like_hhmmss(const std::vector<double>& numbers) {
  std::size_t small_steps = 0;
  int leaps = 0;
  for (std::size_t i = 1; i < numbers.size(); ++i) {
    const double step = numbers[i] - numbers[i - 1];
    const std::optional<double> now = from_hhmmss(numbers[i]);
    const std::optional<double> before = from_hhmmss(numbers[i - 1]);
    if (!now || !before) return false;
    if (step <= 20) ++small_steps;
    if (step > 40 && *now - *before <= 20) ++leaps;
  }
  return leaps > 0 && 2 * small_steps + 1 >= numbers.size() && numbers[0] >= 100;
}

TimeFormat format_of(const SourceSignal& column, const std::vector<double>& numbers) {
  const std::string name = "_" + column_key(column.name + " " + column.unit) + "_";
  const auto says = [&](std::initializer_list<const char*> words) {
    return std::ranges::any_of(
        words, [&](const char* word) { return name.find(word) != std::string::npos; });
  };
  if (says({"_ms_", "timems_", "stampms_", "milli", "msec"})) return TimeFormat::ms;
  if (says({"_us_", "µs", "micro", "usec"})) return TimeFormat::us;
  if (says({"_ns_", "nano"})) return TimeFormat::ns;
  if (says({"_min_", "minutes"})) return TimeFormat::min;
  if (says({"_h_", "_hr_", "hours"})) return TimeFormat::h;
  const double size = median_of(numbers);
  if (size > earliest_epoch_s * 1e9) return TimeFormat::ns;
  if (size > earliest_epoch_s * 1e6) return TimeFormat::us;
  if (size > earliest_epoch_s * 1e3) return TimeFormat::ms;
  if (says({"hhmmss"}) || looks_like_hhmmss(numbers)) return TimeFormat::hhmmss;
  // Nothing that writes CSV counts seconds in such small steps.
  const bool tiny_steps =
      numbers.size() > 1 && numbers.back() != numbers[0] &&
      std::abs(numbers.back() - numbers[0]) < 2e-4 * static_cast<double>(numbers.size() - 1);
  if ((says({"date"}) || tiny_steps) && size > 30'000 && size < 80'000)
    return TimeFormat::spreadsheet_days;
  return TimeFormat::s;
}

std::optional<double> seconds_from(double number, TimeFormat format) {
  constexpr double days_to_1970 = 25569;
  switch (format) {
    case TimeFormat::ms: return number / 1e3;
    case TimeFormat::us: return number / 1e6;
    case TimeFormat::ns: return number / 1e9;
    case TimeFormat::min: return number * 60;
    case TimeFormat::h: return number * 3600;
    case TimeFormat::hhmmss: return from_hhmmss(number);
    case TimeFormat::spreadsheet_days: return from_local_time((number - days_to_1970) * day_s);
    default: return number;
  }
}

std::optional<Millis> believable(std::optional<double> seconds) {
  if (!seconds || !(std::abs(*seconds) < 1e11)) return std::nullopt;
  return Millis::from_si(*seconds);
}

DateOrder order_of(const std::string& file, const std::vector<TimeField>& fields) {
  const WrittenTime* doubtful = nullptr;
  for (const TimeField& field : fields) {
    if (!field.written || !field.written->either_order) continue;
    if (field.written->day > 12) return DateOrder::day_first;
    if (field.written->month > 12) return DateOrder::month_first;
    if (!doubtful && field.written->day != field.written->month) doubtful = &*field.written;
  }
  if (!doubtful) return DateOrder::day_first;
  throw InputError(file, 0,
                   fmt::format("a date such as {:02}/{:02}/{} can have the day or the month first",
                               doubtful->day, doubtful->month, doubtful->year),
                   R"(In the map's [time], set order = "day_first" or order = "month_first")");
}

/// A clock with no date starts again at midnight, and one of minutes and seconds on the hour.
void unwind(std::vector<std::optional<Millis>>& times) {
  const Millis period = *std::ranges::max_element(times) < 3600_s ? 3600_s : 86'400_s;
  Millis turns;
  std::optional<Millis> before;
  for (std::optional<Millis>& time : times) {
    if (!time) continue;
    if (before && *before - *time > period / 2) turns += period;
    if (before && *time - *before > period * 9 / 10) turns += -period;  // The file runs backwards.
    before = time;
    *time += turns;
  }
}

/// A time that is far from both of its neighbours, which are near each other, is garbled.
void drop_lone_times(std::vector<std::optional<Millis>>& times) {
  for (std::size_t i = 1; i + 1 < times.size(); ++i) {
    const std::optional<Millis> before = times[i - 1];
    const std::optional<Millis> own = times[i];
    const std::optional<Millis> after = times[i + 1];
    if (!before || !own || !after) continue;
    const Millis span = (*after - *before).magnitude();
    if ((*own - *before).magnitude() > span * 10 + 60_s) times[i].reset();
  }
}

}  // namespace

ColumnTimes read_times(const std::string& file, const SourceSignal& column,
                       const std::vector<TimeField>& fields, const MappedTime& settings) {
  std::vector<double> numbers;
  std::size_t written = 0;
  ColumnTimes result;
  for (const TimeField& field : fields) {
    if (field.number) numbers.push_back(*field.number);
    if (field.written) ++written;
    result.dated = result.dated || (field.written && field.written->has_date());
  }
  const bool numeric = numbers.size() > written;
  const TimeFormat format = numeric && settings.format == TimeFormat::automatic
                                ? format_of(column, numbers)
                                : settings.format;
  const DateOrder order = settings.order ? *settings.order : order_of(file, fields);
  for (const TimeField& field : fields) {
    std::optional<double> seconds;
    if (numeric && field.number) seconds = seconds_from(*field.number, format);
    if (!numeric && field.written)
      seconds = result.dated ? field.written->since_1970(order) : field.written->seconds;
    result.times.push_back(believable(seconds));
  }
  if (numeric) result.dated = seconds_from(median_of(numbers), format) > earliest_epoch_s;
  if (!fields.empty() && !result.dated && (!numeric || format == TimeFormat::hhmmss))
    unwind(result.times);
  drop_lone_times(result.times);
  return result;
}

void spread_repeats(std::vector<Millis>& times) {
  std::vector<double> steps;
  for (std::size_t i = 1; i < times.size(); ++i) {
    if (times[i] > times[i - 1]) steps.push_back((times[i] - times[i - 1]).si());
  }
  const Millis resolution = steps.empty() ? 1_s : Millis::from_si(median_of(steps));
  for (auto first = times.begin(); first != times.end();) {
    const Millis time = *first;
    const auto end = std::upper_bound(first, times.end(), time);
    const Millis room = end == times.end() ? resolution : std::min(resolution, *end - time);
    for (auto row = first; row != end; ++row) *row = time + room * (row - first) / (end - first);
    first = end;
  }
}

}  // namespace packwatch::ground
