#include <algorithm>
#include <cmath>

#include "common/text/csv_reader.h"
#include "common/text/input_error.h"
#include "ground/can/skipped.h"
#include "ground/import/csv_times.h"
#include "ground/import/signal_pattern.h"

namespace packwatch::ground {
namespace {

constexpr std::size_t rows_searched_for_the_header = 60;

/// Reads the whole table first, since the kind of its times and their order show only in all of it.
class CsvSource final : public Source {
 public:
  CsvSource(const std::string& file, std::string text, const PackMap& map)
      : file_(file), reader_(file, std::move(text)) {
    std::vector<CsvRow> head;
    for (CsvRow row; head.size() < rows_searched_for_the_header && reader_.next(row);)
      head.push_back(row);
    if (map.decimal_comma || shows_decimal_commas(head)) reader_.take_quoted_commas_as_decimal();
    const std::size_t first = read_header(head, map.time);
    for (std::size_t i = first; i < head.size(); ++i) read_row(head[i]);
    for (CsvRow row; reader_.next(row);) read_row(row);
    refuse_doubtful_commas();
    put_in_order(read_times(file_, columns_[time_column_], time_fields_, map.time));
  }

  const std::vector<SourceSignal>& all_signals() const override { return columns_; }
  std::optional<Millis> began() const override { return began_; }
  double progress() const override {
    return static_cast<double>(next_) / static_cast<double>(order_.size());
  }

  bool next(SignalRecord& record) override {
    if (next_ == order_.size()) return false;
    record.time = times_[next_];
    record.whole_row = true;
    record.values.clear();
    const double* const row = &values_[order_[next_++] * columns_.size()];
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      // In a column that is mostly empty, an empty field is no news rather than no reading.
      const bool dense = filled_[column] * 2 > lines_.size();
      if (column != time_column_ && (dense || !std::isnan(row[column])))
        record.values.push_back({column, row[column]});
    }
    return true;
  }

  std::vector<std::string> remarks() const override {
    std::vector<std::string> all;
    if (skipped_.count() > 0)
      all.push_back("Cut, too long or without a time. " + skipped_.text("line"));
    clock_.add_remark(all);
    return all;
  }

 private:
  static bool has_thousands_or_decimal_comma(std::string field) {
    const std::size_t comma = field.find(',');
    return comma != std::string::npos && parse_number(field.replace(comma, 1, "."));
  }

  /// "3,7" and "0,125" can be nothing else, though "3,712" can.
  static bool shows_decimal_commas(const std::vector<CsvRow>& rows) {
    return std::ranges::any_of(rows, [](const CsvRow& row) {
      return std::ranges::any_of(row.fields, [](const std::string& field) {
        return has_thousands_or_decimal_comma(field) &&
               (field.size() - field.find(',') != 4 || field.starts_with("0,"));
      });
    });
  }

  void refuse_doubtful_commas() const {
    if (doubtful_line_ == 0) return;
    throw InputError(file_, doubtful_line_,
                     "the comma in a quoted number can mark decimals or thousands",
                     "For decimals, start the map with decimal_comma = true. For thousands, save "
                     "the file without them");
  }

  std::size_t numbers_in(const CsvRow& row) const {
    return static_cast<std::size_t>(std::ranges::count_if(
        row.fields, [&](const std::string& field) { return reader_.number(field).has_value(); }));
  }

  static std::optional<std::size_t> time_column_of(const std::vector<SourceSignal>& columns,
                                                   const MappedTime& time) {
    if (time.column) {
      const std::vector<Match> found = matches_of(time.column->pattern, columns);
      return found.empty() ? std::nullopt : std::optional{found[0].signal};
    }
    for (const char* const name : {"time_s", "time", "timestamp", "datetime", "t", "zeit",
                                   "uhrzeit", "hhmmss", "millis", "seconds", "epoch", "date"}) {
      if (const std::vector<Match> found = matches_of(name, columns); !found.empty())
        return found[0].signal;
    }
    const auto named = std::ranges::find_if(columns, [](const SourceSignal& each) {
      return lower_case(each.name).find("time") != std::string::npos;
    });
    return named == columns.end()
               ? std::nullopt
               : std::optional{static_cast<std::size_t>(named - columns.begin())};
  }

  static std::vector<SourceSignal> columns_of(const CsvRow& row) {
    std::vector<SourceSignal> columns;
    std::ranges::transform(row.fields, std::back_inserter(columns), split_header);
    while (columns.size() > 1 && columns.back().name.empty()) columns.pop_back();
    return columns;
  }

  /// The header is the widest row of words, among those that name the time if any does. Returns
  /// where the data starts.
  std::size_t read_header(const std::vector<CsvRow>& head, const MappedTime& time) {
    const auto merit = [&](const CsvRow& row) {
      const std::vector<SourceSignal> columns = columns_of(row);
      const std::size_t words =
          columns.size() - numbers_in(row) -
          static_cast<std::size_t>(std::ranges::count(columns, "", &SourceSignal::name));
      return std::pair{words > 1 && time_column_of(columns, time).has_value(), words};
    };
    const auto header = std::ranges::max_element(head, {}, merit);
    if (header == head.end() || merit(*header).second < 2 ||
        header->fields[0].find('\0') != std::string::npos)
      throw InputError(file_, 0, "is neither a CAN log nor CSV with a header",
                       "Start a CSV file with a row that names its columns");
    columns_ = columns_of(*header);
    filled_.resize(columns_.size());
    if (time.column) required_matches(*time.column, columns_);
    time_column_ = time_column_of(columns_, time).value_or(0);
    const std::vector<Match> dates =
        time.date ? required_matches(*time.date, columns_) : matches_of("date", columns_);
    if (!dates.empty() && dates[0].signal != time_column_) date_column_ = dates[0].signal;

    const auto units = header + 1;
    const bool has_units =
        units != head.end() && numbers_in(*units) == 0 && !time_of(*units).written;
    for (std::size_t i = 0; has_units && i < std::min(columns_.size(), units->fields.size()); ++i)
      columns_[i].unit = units->fields[i].starts_with('[') || units->fields[i].starts_with('(')
                             ? split_header("x" + units->fields[i]).unit
                             : units->fields[i];
    return static_cast<std::size_t>(units - head.begin()) + (has_units ? 1 : 0);
  }

  TimeField time_of(const CsvRow& row) const {
    if (time_column_ >= row.fields.size()) return {};
    const std::string& text = row.fields[time_column_];
    if (const std::optional<double> number = reader_.number(text)) return {.number = number};
    const std::optional<WrittenTime> alone = parse_written_time(text);
    if (!alone || alone->has_date() || !date_column_ || *date_column_ >= row.fields.size())
      return {.written = alone};
    return {.written = parse_written_time(row.fields[*date_column_] + " " + text)};
  }

  double value_of(const std::string& field, std::size_t line) {
    if (const std::optional<double> number = reader_.number(field)) return *number;
    if (doubtful_line_ == 0 && has_thousands_or_decimal_comma(field)) doubtful_line_ = line;
    const std::string word = lower_case(field);
    if (word == "true" || word == "false") return word == "true" ? 1 : 0;
    return NAN;
  }

  void read_row(const CsvRow& row) {
    const bool cut =
        row.unfinished && (row.fields.size() < columns_.size() || row.fields.size() < last_width_);
    const bool too_long = row.fields.size() > columns_.size() &&
                          !std::all_of(row.fields.begin() + std::ssize(columns_), row.fields.end(),
                                       [](const std::string& field) { return field.empty(); });
    const TimeField time = time_of(row);
    if (cut || too_long || (!time.number && !time.written)) return skipped_.add(row.line);
    last_width_ = row.fields.size();
    time_fields_.push_back(time);
    lines_.push_back(row.line);
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      values_.push_back(column < row.fields.size() ? value_of(row.fields[column], row.line) : NAN);
      if (!std::isnan(values_.back())) ++filled_[column];
    }
  }

  void put_in_order(const ColumnTimes& column) {
    std::int64_t forwards = 0;
    for (std::size_t row = 0; row < lines_.size(); ++row) {
      if (!column.times[row]) {
        skipped_.add(lines_[row]);
        continue;
      }
      const std::optional<Millis> before =
          order_.empty() ? column.times[row] : column.times[order_.back()];
      if (column.times[row] != before) forwards += column.times[row] > before ? 1 : -1;
      order_.push_back(row);
    }
    if (order_.empty())
      throw InputError(file_, 0,
                       "no row has a time in the column " + in_quotes(columns_[time_column_].name),
                       "Name the right column in the map's [time]");
    if (forwards < 0) std::ranges::reverse(order_);
    if (column.dated) began_ = column.times[order_[0]];
    for (const std::size_t row : order_) times_.push_back(clock_.next(*column.times[row]));
    spread_repeats(times_);
  }

  std::string file_;
  CsvReader reader_;
  std::vector<SourceSignal> columns_;
  std::size_t time_column_ = 0;
  std::optional<std::size_t> date_column_;
  std::vector<std::size_t> filled_;  ///< By column.
  std::vector<double> values_;       ///< Row after row. The next two are by row too.
  std::vector<TimeField> time_fields_;
  std::vector<std::size_t> lines_;
  std::vector<std::size_t> order_;  ///< The rows to give, with their times in the next.
  std::vector<Millis> times_;
  std::size_t next_ = 0;
  std::size_t last_width_ = 0;
  std::size_t doubtful_line_ = 0;
  std::optional<Millis> began_;
  RisingClock clock_;
  Skipped skipped_;
};

}  // namespace

std::unique_ptr<Source> open_csv_source(const std::string& file, std::string text,
                                        const PackMap& map) {
  return std::make_unique<CsvSource>(file, std::move(text), map);
}

}  // namespace packwatch::ground
