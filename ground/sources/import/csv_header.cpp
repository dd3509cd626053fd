#include "ground/sources/import/csv_header.h"

#include <algorithm>
#include <map>

#include "common/text/input_error.h"
#include "common/text/strings.h"
#include "ground/sources/import/signal_pattern.h"

namespace packwatch::ground {
namespace {

std::size_t numbers_in(const CsvRow& row, const CsvReader& reader) {
  return static_cast<std::size_t>(std::ranges::count_if(
      row.fields, [&](const std::string& field) { return reader.number(field).has_value(); }));
}

std::optional<std::size_t> time_column_of(const std::vector<SourceSignal>& columns,
                                          const MappedTime& time) {
  if (time.column) {
    const std::vector<Match> found = matches_of(time.column->pattern, columns);
    return found.empty() ? std::nullopt : std::optional{found[0].signal};
  }
  for (const char* const name : {"time_s", "time", "timestamp", "datetime", "t", "zeit", "uhrzeit",
                                 "hora", "hhmmss", "millis", "seconds", "epoch", "date"}) {
    if (const std::vector<Match> found = matches_of(name, columns); !found.empty())
      return found[0].signal;
  }
  const auto named = std::ranges::find_if(columns, [](const SourceSignal& each) {
    return lower_case(each.name).find("time") != std::string::npos;
  });
  return named == columns.end() ? std::nullopt
                                : std::optional{static_cast<std::size_t>(named - columns.begin())};
}

std::vector<SourceSignal> columns_of(const CsvRow& row) {
  std::vector<SourceSignal> columns;
  std::ranges::transform(row.fields, std::back_inserter(columns), split_header);
  while (columns.size() > 1 && columns.back().name.empty()) columns.pop_back();
  return columns;
}

}  // namespace

CsvHeader::CsvHeader(const std::string& file, const CsvReader& reader,
                     const std::vector<CsvRow>& head, const MappedTime& time)
    : reader_(&reader) {
  const auto merit = [&](const CsvRow& row) {
    const std::vector<SourceSignal> columns = columns_of(row);
    const std::size_t words =
        columns.size() - numbers_in(row, reader) -
        static_cast<std::size_t>(std::ranges::count(columns, "", &SourceSignal::name));
    return std::pair{words > 1 && time_column_of(columns, time).has_value(), words};
  };
  const auto header = std::ranges::max_element(head, {}, merit);
  if (header == head.end() || merit(*header).second < 2 ||
      header->fields[0].find('\0') != std::string::npos)
    throw InputError(file, 0, "is neither a CAN log nor CSV with a header",
                     "Start a CSV file with a row that names its columns");
  columns_ = columns_of(*header);
  if (time.column) required_matches(*time.column, columns_);
  time_column_ = time_column_of(columns_, time).value_or(0);
  std::vector<Match> dates;
  if (time.date) dates = required_matches(*time.date, columns_);
  for (const char* const name : {"date", "datum", "fecha"}) {
    if (dates.empty()) dates = matches_of(name, columns_);
  }
  if (!dates.empty() && dates[0].signal != time_column_) date_column_ = dates[0].signal;

  const auto units = header + 1;
  const bool has_units =
      units != head.end() && numbers_in(*units, reader) == 0 && !time_of(*units).written;
  for (std::size_t i = 0; has_units && i < std::min(columns_.size(), units->fields.size()); ++i)
    columns_[i].unit = units->fields[i].starts_with('[') || units->fields[i].starts_with('(')
                           ? split_header("x" + units->fields[i]).unit
                           : units->fields[i];
  const auto earlier =
      std::find_if(head.begin(), header, [&](const CsvRow& row) { return follow(row); });
  first_data_row_ =
      static_cast<std::size_t>(earlier - head.begin()) + (earlier == header && has_units ? 2 : 1);
}

bool CsvHeader::follow(const CsvRow& row) {
  const std::vector<SourceSignal> named = columns_of(row);
  const auto key = [](const SourceSignal& each) { return column_key(each.name); };
  if (std::ranges::count(named, key(columns_[time_column_]), key) == 0) return false;
  std::multimap<std::string, std::size_t> unclaimed;
  for (std::size_t i = 0; i < named.size(); ++i) unclaimed.emplace(key(named[i]), i);
  std::vector<std::size_t> places;
  for (const SourceSignal& column : columns_) {
    const auto found = unclaimed.lower_bound(key(column));
    const bool there = found != unclaimed.end() && found->first == key(column);
    places.push_back(there ? unclaimed.extract(found).mapped() : most_columns);
  }
  if (named.size() - unclaimed.size() < 2) return false;
  places_ = std::move(places);
  return true;
}

CsvRow CsvHeader::realigned(const CsvRow& row) const {
  CsvRow moved{row.line, {}, row.unfinished};
  for (const std::size_t place : places_)
    moved.fields.push_back(place < row.fields.size() ? row.fields[place] : "");
  return moved;
}

std::size_t CsvHeader::column_of(std::size_t field) const {
  return moved() ? static_cast<std::size_t>(std::ranges::find(places_, field) - places_.begin())
                 : field;
}

TimeField CsvHeader::time_of(const CsvRow& row) const {
  if (time_column_ >= row.fields.size()) return {};
  const std::string& text = row.fields[time_column_];
  const bool run_together =
      text.size() == 14 && text.starts_with("20") && text.find('.') == std::string::npos;
  if (const std::optional<double> number = reader_->number(text); number && !run_together)
    return {.number = number};
  const std::optional<WrittenTime> alone = parse_written_time(text);
  if (!alone || alone->has_date() || !date_column_ || *date_column_ >= row.fields.size())
    return {.written = alone};
  return {.written = parse_written_time(row.fields[*date_column_] + " " + text)};
}

}  // namespace packwatch::ground
