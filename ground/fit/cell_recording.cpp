#include "ground/fit/cell_recording.h"

#include <algorithm>
#include <array>
#include <optional>

#include "common/text/csv_reader.h"
#include "common/text/input_error.h"
#include "common/text/strings.h"
#include "common/text/text_file.h"

namespace packwatch::ground {
namespace {

constexpr std::array names{"time_s", "current_a", "voltage_v", "temperature_c", "ah"};
constexpr std::size_t counter = 4;
constexpr std::size_t most_title_rows = 10;
constexpr double longest_s = 14 * 24 * 3600;

using Columns = std::array<std::optional<std::size_t>, names.size()>;

Columns find_columns(const std::string& file, CsvReader& reader) {
  Columns columns;
  CsvRow row;
  for (std::size_t tried = 0; !columns[0] && tried <= most_title_rows && reader.next(row);
       ++tried) {
    for (std::size_t field = 0; field < row.fields.size(); ++field) {
      const auto name = std::ranges::find(names, column_key(row.fields[field]));
      if (name != names.end()) columns[static_cast<std::size_t>(name - names.begin())] = field;
    }
  }
  for (std::size_t i = 0; i < counter; ++i) {
    if (columns[i]) continue;
    throw InputError(file, 1, std::string{"there is no column called "} + names[i],
                     "A recording needs time_s, current_a, voltage_v and temperature_c");
  }
  return columns;
}

}  // namespace

CellRecording read_cell_recording(const std::string& file, double capacity_ah) {
  CsvReader reader{file, read_text_file(file)};
  const Columns columns = find_columns(file, reader);
  CellRecording recording{file};
  std::optional<std::array<double, names.size()>> first;
  CellRecording::Point held{.charge = 1};
  double last_time = 0;
  for (CsvRow row; reader.next(row);) {
    std::array<double, names.size()> values{};
    for (std::size_t i = 0; i < names.size() && columns[i]; ++i) {
      const std::string text = *columns[i] < row.fields.size() ? row.fields[*columns[i]] : "";
      if (!reader.number(text))
        throw InputError(file, row.line, std::string{names[i]} + " cannot be " + in_quotes(text),
                         "Write a number");
      values[i] = *reader.number(text);
    }
    first = first.value_or(values);
    const double time = values[0] - (*first)[0];
    if (time < last_time || time > longest_s) {
      throw InputError(file, row.line, "time_s goes backwards, or on for weeks",
                       "Give rising times, in seconds");
    }
    while (static_cast<double>(recording.points.size()) < time) recording.points.push_back(held);
    const double counted = held.charge + held.amperes * (time - last_time) / 3600 / capacity_ah;
    held = {values[1], values[2], values[3],
            columns[counter] ? 1 + (values[counter] - (*first)[counter]) / capacity_ah : counted};
    last_time = time;
  }
  if (recording.points.empty())
    throw InputError(file, 0, "holds less than a second of data", "Give a whole test");
  return recording;
}

}  // namespace packwatch::ground
