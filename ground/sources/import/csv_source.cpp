#include <algorithm>
#include <cmath>

#include "common/text/csv_reader.h"
#include "common/text/input_error.h"
#include "ground/sources/can/formats.h"
#include "ground/sources/can/skipped.h"
#include "ground/sources/import/csv_header.h"
#include "ground/sources/import/signal_pattern.h"

namespace packwatch::ground {
namespace {

constexpr std::size_t rows_searched_for_the_header = 60;

/// What a column has held so far.
struct Seen {
  bool mapped = false;
  std::size_t filled = 0;
  std::size_t shortest = longest_line;
  char initial = 0;  ///< Of the latest field.

  void add(const std::string& field) {
    ++filled;
    shortest = std::min(shortest, field.size());
    initial = field[0];
  }
};

/// Reads the whole table first, since the kind of its times and their order show only in all of it.
class CsvSource final : public Source {
 public:
  CsvSource(const std::string& file, std::string text, const PackMap& map)
      : file_(file),
        reader_(file, std::move(text)),
        head_(read_head(map)),
        header_(file, reader_, head_, map.time),
        seen_(columns_.size()) {
    find_mapped_columns(map);
    for (std::size_t i = header_.first_data_row(); i < head_.size(); ++i) read_row(head_[i]);
    for (CsvRow row; reader_.next(row);) read_row(row);
    refuse_doubtful_commas();
    put_in_order(read_times(file_, columns_[header_.time_column()], time_fields_, map.time));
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
      const bool dense = seen_[column].filled * 2 > lines_.size();
      if (column != header_.time_column() && (dense || !std::isnan(row[column])))
        record.values.push_back({column, row[column]});
    }
    return true;
  }

  std::vector<std::string> remarks() const override {
    std::vector<std::string> all;
    if (skipped_.count() > 0)
      all.push_back("Cut, too long or without a time. " + skipped_.text("line"));
    if (unreadable_.count() > 0)
      all.push_back("Not a plain number, by line. " + unreadable_.text("reading"));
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

  std::vector<CsvRow> read_head(const PackMap& map) {
    std::vector<CsvRow> head;
    for (CsvRow row; head.size() < rows_searched_for_the_header && reader_.next(row);)
      head.push_back(row);
    if (map.decimal_comma || shows_decimal_commas(head)) reader_.take_quoted_commas_as_decimal();
    return head;
  }

  void refuse_doubtful_commas() const {
    if (doubtful_line_ == 0) return;
    throw InputError(file_, doubtful_line_,
                     "the comma in a quoted number can mark decimals or thousands",
                     "For decimals, start the map with decimal_comma = true. For thousands, save "
                     "the file without them");
  }

  void find_mapped_columns(const PackMap& map) {
    for (const MappedReadings& readings : map.readings) {
      for (const MappedName& name : readings.names) {
        for (const Match& match : matches_of(name.pattern, columns_))
          seen_[match.signal].mapped = true;
      }
    }
    if (seen_[header_.time_column()].mapped)
      throw InputError(file_, 0, "has no column of times",
                       "Add one, or name it in the map's [time]");
  }

  double value_of(const std::string& field, std::size_t column, std::size_t line) {
    if (const std::optional<double> number = reader_.number(field)) return *number;
    if (doubtful_line_ == 0 && has_thousands_or_decimal_comma(field)) doubtful_line_ = line;
    const std::string word = lower_case(field);
    if (word == "true" || word == "yes" || word == "on") return 1;
    if (word == "false" || word == "no" || word == "off") return 0;
    if (std::uint32_t bits = 0;
        word.starts_with("0x") && read_whole(std::string_view{word}.substr(2), bits, 16))
      return bits;
    for (const std::string_view unit : {"°c", "c", "v", "a", "%"}) {
      const auto number = word.ends_with(unit)
                              ? reader_.number(word.substr(0, word.size() - unit.size()))
                              : std::nullopt;
      if (number) return *number;
    }
    if (seen_[column].mapped && word.find_first_of("0123456789") != std::string::npos)
      unreadable_.add(line);
    return NAN;
  }

  /// A logger that loses power stops anywhere, even inside a number: 3712 becomes 371.
  bool is_cut(const CsvRow& row) const {
    const bool narrow = row.fields.size() < last_width_;
    if (row.unfinished && (narrow || (!header_.moved() && row.fields.size() < columns_.size())))
      return true;
    const std::size_t column = header_.column_of(row.fields.size() - 1);
    if ((!row.unfinished && !narrow) || column >= seen_.size()) return false;
    const std::string& last = row.fields.back();
    const Seen& above = seen_[column];
    return above.filled > 1 && last.size() < above.shortest && last.starts_with(above.initial);
  }

  void read_row(const CsvRow& written) {
    const CsvRow moved = header_.realigned(written);
    const CsvRow& row = header_.moved() ? moved : written;
    const bool too_long = row.fields.size() > columns_.size() &&
                          !std::all_of(row.fields.begin() + std::ssize(columns_), row.fields.end(),
                                       [](const std::string& field) { return field.empty(); });
    const TimeField time = header_.time_of(row);
    const bool timed = time.number || time.written;
    if (!timed && header_.follow(written)) last_width_ = 0;
    if (!timed || too_long || is_cut(written)) return skipped_.add(row.line);
    last_width_ = written.fields.size();
    time_fields_.push_back(time);
    lines_.push_back(row.line);
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      values_.push_back(column < row.fields.size() ? value_of(row.fields[column], column, row.line)
                                                   : NAN);
      if (!std::isnan(values_.back())) seen_[column].add(row.fields[column]);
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
      throw InputError(
          file_, 0,
          "no row has a time in the column " + in_quotes(columns_[header_.time_column()].name),
          "Name the right column in the map's [time]");
    if (forwards < 0) std::ranges::reverse(order_);
    if (column.dated) began_ = column.times[order_[0]];
    for (const std::size_t row : order_) times_.push_back(clock_.next(*column.times[row]));
    spread_repeats(times_);
  }

  std::string file_;
  CsvReader reader_;
  std::vector<CsvRow> head_;
  CsvHeader header_;
  const std::vector<SourceSignal>& columns_ = header_.columns();
  std::vector<Seen> seen_;      ///< By column.
  std::vector<double> values_;  ///< Row after row. The next two are by row too.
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
  Skipped unreadable_;
};

}  // namespace

std::unique_ptr<Source> open_csv_source(const std::string& file, std::string text,
                                        const PackMap& map) {
  return std::make_unique<CsvSource>(file, std::move(text), map);
}

}  // namespace packwatch::ground
