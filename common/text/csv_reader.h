#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace packwatch {

struct CsvRow {
  std::size_t line = 0;  ///< Where the row starts, from 1.
  std::vector<std::string> fields;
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

 private:
  std::string read_field();
  std::string read_quoted();

  std::string file_;
  std::string text_;
  std::size_t at_ = 0;
  std::size_t line_ = 1;
  char separator_ = ',';
};

/// A column name for matching: lower case, with an underscore for each run of spaces or hyphens.
std::string column_key(std::string_view header);

}  // namespace packwatch
