#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace packwatch {

/// These two hold for every text that is read line by line.
inline constexpr std::size_t longest_line = 1 << 20;
inline constexpr std::size_t most_columns = 20'000;

struct CsvRow {
  std::size_t line = 0;  ///< Where the row starts, from 1.
  std::vector<std::string> fields;
  bool unfinished = false;  ///< The file ends in this row, with no line end. It may have been cut.
};

/// Reads CSV as people and spreadsheets save it: commas, semicolons or tabs, quotes, padding and
/// empty rows.
class CsvReader {
 public:
  /// `text` comes from decode_text. `file` names it in errors.
  CsvReader(std::string file, std::string text);

  /// The next row that holds anything; false at the end. Throws InputError.
  bool next(CsvRow& row);

  /// A field as a number. Where commas do not part the fields, one may be the decimal mark.
  std::optional<double> number(std::string_view field) const;

  /// Tells number() that commas are decimal marks even though they also part the fields.
  void take_quoted_commas_as_decimal() { decimal_comma_ = true; }
  /// How much of the text has been read, from 0 to 1.
  double progress() const {
    return static_cast<double>(at_) / static_cast<double>(text_.size() + 1);
  }

 private:
  std::string read_field();
  std::string read_quoted();

  std::string file_;
  std::string text_;
  std::size_t at_ = 0;
  std::size_t line_ = 1;
  char separator_ = ',';
  bool decimal_comma_ = false;
};

/// A column name for matching: lower case, with an underscore for each run of spaces or hyphens.
std::string column_key(std::string_view header);

}  // namespace packwatch
