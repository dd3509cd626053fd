#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace packwatch {

enum class DateOrder { day_first, month_first };

/// A date, a time of day or both, as someone wrote them.
struct WrittenTime {
  int year = 0;  ///< 0 if there is no date.
  int month = 0;
  int day = 0;
  bool either_order = false;        ///< As in 03/04/2025, which is then held day first.
  std::optional<double> seconds;    ///< Since midnight.
  std::optional<int> seconds_east;  ///< Of UTC. Without it the time is local.

  bool has_date() const { return year != 0; }
  /// In seconds. Nothing if there is no such date.
  std::optional<double> since_1970(DateOrder order) const;
};

/// The usual spellings: ISO 8601, 14.07.2026 9:05, 7/14/26 9:05:01 AM, Tue Jul 14 09:05:01 2026,
/// 09:05:01,250 and 05:01.2. Months may be named in English or German.
std::optional<WrittenTime> parse_written_time(std::string_view text);

/// From seconds since 1970 as the local clock shows them, to true ones.
double from_local_time(double seconds);

}  // namespace packwatch
