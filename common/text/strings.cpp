#include "common/text/strings.h"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

namespace packwatch {
namespace {

template <class Number>
std::optional<Number> parse_whole(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return number;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : {" ", "\t", "\u00A0"}) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string lower_case(std::string_view ascii) {
  std::string lower{ascii};
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string capitalised(std::string_view ascii) {
  std::string text{ascii};
  if (!text.empty() && text[0] >= 'a' && text[0] <= 'z') {
    text[0] = static_cast<char>(text[0] - 'a' + 'A');
  }
  return text;
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (&part != parts.data()) text += separator;
    text += part;
  }
  return text;
}

std::string in_quotes(std::string_view text) {
  std::size_t keep = std::min<std::size_t>(text.size(), 40);
  while (keep < text.size() && (text[keep] & 0xC0) == 0x80) ++keep;  // Keep UTF-8 whole.
  std::string shown{text.substr(0, keep)};
  for (char& c : shown) {
    if (static_cast<unsigned char>(c) < ' ') c = '?';
  }
  return '"' + shown + (keep < text.size() ? "...\"" : "\"");
}

std::string one_line(std::string line) {
  std::ranges::replace_if(
      line, [](unsigned char c) { return c < ' '; }, ' ');
  return line;
}

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string csv_text(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  const bool formula = first != std::string_view::npos &&
                       std::string_view{"=+-@"}.find(text[first]) != std::string_view::npos;
  std::string field = formula ? "'" : "";
  for (const char c : text) field.append(c == '"' ? 2 : 1, c);
  // A spreadsheet may split at a semicolon or a tab, whatever this file uses.
  return text.find_first_of("\",;\t\r\n") == std::string_view::npos ? field : '"' + field + '"';
}

std::optional<double> parse_number(std::string_view text) {
  const std::optional<double> number = parse_whole<double>(text);
  return number && std::isfinite(*number) ? number : std::nullopt;
}

std::optional<int> parse_integer(std::string_view text) { return parse_whole<int>(text); }

std::string exact_number(std::int64_t count, const Unit& unit) {
  int digits = 0;
  for (std::int32_t scale = unit.counts; scale > 1; scale /= 10) ++digits;
  if (digits == 0) return std::to_string(count);
  const std::int64_t size = std::abs(count);
  return fmt::format("{}{}.{:0{}}", count < 0 ? "-" : "", size / unit.counts, size % unit.counts,
                     digits);
}

std::string with_unit(std::int64_t count, const Unit& unit) {
  const double scale = std::pow(10.0, unit.decimals);
  // Adding zero turns the -0 that rounding can leave into 0.
  const double value = std::round(static_cast<double>(count) * scale / unit.counts) / scale + 0.0;
  return fmt::format("{:.{}f} {}", value, unit.decimals, unit.symbol);
}

std::string duration_text(Millis duration) {
  const std::int64_t seconds = duration.count / 1000;
  if (seconds < 10) return with_unit(duration);
  if (seconds < 60) return fmt::format("{} s", seconds);
  if (seconds < 3600) return fmt::format("{} min {:02} s", seconds / 60, seconds % 60);
  return fmt::format("{} h {:02} min", seconds / 3600, seconds / 60 % 60);
}

std::optional<Millis> parse_clock(std::string_view text) {
  double seconds = 0;
  for (int part = 0; part < 3; ++part) {
    const std::size_t colon = text.find(':');
    const std::optional<double> number = parse_number(text.substr(0, colon));
    if (!number || *number < 0 || *number > (part == 0 ? 1e11 : 60)) break;
    seconds = seconds * 60 + *number;
    if (colon == std::string_view::npos) return Millis::from_si(seconds);
    text.remove_prefix(colon + 1);
  }
  return std::nullopt;
}

std::string clock_text(Millis time) {
  const std::int64_t seconds = time.count / 1000;
  return fmt::format("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

}  // namespace packwatch
