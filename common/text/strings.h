#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/units.h"

namespace packwatch {

/// Without spaces, tabs and no-break spaces at either end.
std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view ascii);
std::string capitalised(std::string_view ascii);
std::string joined(const std::vector<std::string>& parts, std::string_view separator = ", ");

/// In quotes, cut short and with control characters replaced: fit to repeat in a message.
std::string in_quotes(std::string_view text);

/// "1 time", "3 times".
std::string counted(std::int64_t count, std::string_view noun);

/// A person's text must not be able to start a line of its own, or to drive the terminal.
std::string one_line(std::string line);
/// A CSV field that a spreadsheet shows as text, and never runs as a formula.
std::string csv_text(std::string_view text);

/// A finite number with a decimal point, whatever the locale.
std::optional<double> parse_number(std::string_view text);
std::optional<int> parse_integer(std::string_view text);

/// Every digit of `count`, such as "4.190" for 4190 counts of a volt.
std::string exact_number(std::int64_t count, const Unit& unit);
/// Rounded for a person, with the symbol: "-52.4 A".
std::string with_unit(std::int64_t count, const Unit& unit);

template <const Unit& U, class Rep>
std::string exact_number(Quantity<U, Rep> quantity) {
  return exact_number(quantity.count, U);
}

template <const Unit& U, class Rep>
std::string with_unit(Quantity<U, Rep> quantity) {
  return with_unit(quantity.count, U);
}

/// "0.3 s", "12 s", "4 min 05 s" or "2 h 10 min".
std::string duration_text(Millis duration);
/// "1:02:03", for car time.
std::string clock_text(Millis time);
/// Seconds, M:SS or H:MM:SS, with or without a fraction.
std::optional<Millis> parse_clock(std::string_view text);

}  // namespace packwatch
