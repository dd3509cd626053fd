#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/text/csv_reader.h"
#include "ground/sources/import/csv_times.h"

namespace packwatch::ground {

/// The columns of a logger's CSV file, and which of them hold the time.
class CsvHeader {
 public:
  /// The header is the widest row of words in `head`, among those that name the time if any does.
  /// `reader` must outlive it. Throws InputError.
  CsvHeader(const std::string& file, const CsvReader& reader, const std::vector<CsvRow>& head,
            const MappedTime& time);

  const std::vector<SourceSignal>& columns() const { return columns_; }
  std::size_t time_column() const { return time_column_; }
  /// Its place in `head`.
  std::size_t first_data_row() const { return first_data_row_; }
  TimeField time_of(const CsvRow& row) const;

  /// A logger that starts again writes its header again, perhaps with other columns. False if this
  /// row is no header.
  bool follow(const CsvRow& row);
  /// Whether rows now stand under such a header, and have to be realigned.
  bool moved() const { return !places_.empty(); }
  CsvRow realigned(const CsvRow& row) const;
  /// Past the last column if this field belongs to none.
  std::size_t column_of(std::size_t field) const;

 private:
  const CsvReader* reader_;
  std::vector<SourceSignal> columns_;
  std::size_t time_column_ = 0;
  std::optional<std::size_t> date_column_;
  std::size_t first_data_row_ = 0;
  std::vector<std::size_t> places_;  ///< Of each column, in the rows under the latest header.
};

}  // namespace packwatch::ground
