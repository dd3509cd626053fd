#include "common/text/dates.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <ctime>

#include "common/text/strings.h"

namespace packwatch {
namespace {

/// The length of the run of `set`'s characters that starts at `from`.
std::size_t run_of(std::string_view set, std::string_view text, std::size_t from = 0) {
  return std::min(text.find_first_not_of(set, from), text.size()) - from;
}

constexpr std::string_view decimal_digits = "0123456789";
constexpr std::string_view small_letters = "abcdefghijklmnopqrstuvwxyz\xC3\xA4";

int month_named(std::string_view word) {
  constexpr std::array<std::string_view, 18> names{"jan", "feb", "mar", "apr", "may", "jun",
                                                   "jul", "aug", "sep", "oct", "nov", "dec",
                                                   "mär", "mrz", "mai", "okt", "dez", "jän"};
  constexpr std::array<int, 6> german{3, 3, 5, 10, 12, 1};
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (word.starts_with(names[i])) return i < 12 ? static_cast<int>(i) + 1 : german[i - 12];
  }
  return 0;
}

/// Takes a zone such as +02:00 from the front of `text`.
std::optional<int> take_zone(std::string& text) {
  std::size_t sign = run_of(" ", text);
  if (text.compare(sign, 3, "utc") == 0 || text.compare(sign, 3, "gmt") == 0) sign += 3;
  if (sign + 2 >= text.size() || (text[sign] != '+' && text[sign] != '-')) return std::nullopt;
  std::string digits = text.substr(sign + 1, run_of("0123456789:", text, sign + 1));
  const int east = text[sign] == '+' ? 1 : -1;
  text.erase(0, sign + 1 + digits.size());
  std::erase(digits, ':');
  const int hhmm = parse_integer(digits.substr(0, 4)).value_or(0) * (digits.size() <= 2 ? 100 : 1);
  return east * (hhmm / 100 * 3600 + hhmm % 100 * 60);
}

/// Gives colons to a time that was written without, as in 20260714T210501 or a file's name.
void put_colons(std::string& text) {
  if (text.find(':') != std::string::npos || text.size() < 14) return;
  const std::size_t end = text.find_last_of(decimal_digits) + 1;
  const auto digits = std::ranges::count_if(text, [](char c) { return c >= '0' && c <= '9'; });
  if (digits != 14 || end < 14) return;
  if (run_of(decimal_digits, text, end - 6) == 6) {
    text.insert(end - 2, ":").insert(end - 4, ":").insert(end - 6, " ");
  } else if (text[end - 3] == text[end - 6] && run_of("-._", text, end - 3) == 1) {
    text[end - 3] = text[end - 6] = ':';
  }
}

/// Takes the time of day out of `text`. False if it has one that makes no sense.
bool take_time_of_day(std::string& text, WrittenTime& written) {
  const std::size_t colon = text.find(':');
  if (colon == std::string::npos) return true;
  const std::size_t start = colon == 0 ? 0 : text.find_last_not_of(decimal_digits, colon - 1) + 1;
  std::size_t end = start + run_of("0123456789:", text, start);
  if (end + 1 < text.size() && (text[end] == '.' || text[end] == ','))
    end += 1 + run_of(decimal_digits, text, end + 1);
  std::string clock = text.substr(start, end - start);
  std::ranges::replace(clock, ',', '.');
  const auto colons = std::ranges::count(clock, ':');
  if (colons == 3) clock[clock.rfind(':')] = '.';
  // A spreadsheet shortens 09:05:01.2 to 05:01.2, and 09:05:00 to 09:05.
  if (colons == 1 && clock.find('.') == std::string::npos) clock += ":00";
  const std::size_t point = clock.find('.');
  const std::optional<Millis> whole = parse_clock(clock.substr(0, point));
  if (!whole) return false;
  written.seconds =
      whole->si() +
      (point == std::string::npos ? 0 : parse_number("0" + clock.substr(point)).value_or(0));
  std::string after = text.substr(end);
  written.seconds_east = take_zone(after);
  text = text.substr(0, start) + " " + after;
  return true;
}

/// `numbers` are the date's, in the order written, with the count of digits in each.
bool set_date(std::vector<std::pair<int, std::size_t>> numbers, bool dotted, WrittenTime& written) {
  if (numbers.size() == 1 && numbers[0].second == 8) {
    const int all = numbers[0].first;
    numbers = {{all / 10000, 4}, {all / 100 % 100, 2}, {all % 100, 2}};
  }
  if (numbers.size() != (written.month == 0 ? 3 : 2))
    return numbers.empty() && written.month == 0 && written.seconds;
  const bool year_first = numbers[0].second == 4;
  const auto [year, digits] = year_first ? numbers.front() : numbers.back();
  written.year = digits <= 2 ? 2000 + year : year;
  written.day = year_first ? numbers.back().first : numbers.front().first;
  written.either_order = written.month == 0 && !year_first && !dotted;
  if (written.month == 0) written.month = numbers[1].first;
  return true;
}

}  // namespace

std::optional<WrittenTime> parse_written_time(std::string_view text) {
  if (text.size() > 80) return std::nullopt;
  std::string plain = lower_case(text);
  for (const std::string_view ending : {".m.", ". m.", ".\u00A0m."}) {  // Of a.m. and p.m.
    if (const std::size_t dot = plain.find(ending); dot != std::string::npos)
      plain.replace(dot, ending.size(), "m");
  }
  put_colons(plain);
  WrittenTime written;
  if (!take_time_of_day(plain, written)) return std::nullopt;
  std::vector<std::pair<int, std::size_t>> numbers;
  for (std::string_view rest = plain; !rest.empty();) {
    const std::string_view digits = rest.substr(0, run_of(decimal_digits, rest));
    const std::string_view word = rest.substr(0, run_of(small_letters, rest));
    rest.remove_prefix(std::max<std::size_t>({digits.size(), word.size(), 1}));
    if (!digits.empty()) numbers.emplace_back(parse_integer(digits).value_or(0), digits.size());
    if (month_named(word) != 0) written.month = month_named(word);
    if (!written.seconds_east && (word == "z" || word == "utc" || word == "gmt"))
      written.seconds_east = 0;
    if (written.seconds && (word == "am" || word == "pm"))
      written.seconds = std::fmod(*written.seconds, 43200) + (word == "pm" ? 43200 : 0);
  }
  const bool dotted = std::ranges::count(plain, '.') >= 2;
  return set_date(std::move(numbers), dotted, written) ? std::optional{written} : std::nullopt;
}

std::optional<double> WrittenTime::since_1970(DateOrder order) const {
  const bool swapped = either_order && order == DateOrder::month_first;
  if (year < 1970 || year > 2200 || month > 31 || day > 31) return std::nullopt;
  const std::chrono::year_month_day date =
      std::chrono::year{year} / (swapped ? day : month) / (swapped ? month : day);
  if (!date.ok()) return std::nullopt;
  const double shown =
      static_cast<double>(std::chrono::sys_days{date}.time_since_epoch().count()) * 86400 +
      seconds.value_or(0);
  return seconds_east ? shown - *seconds_east : from_local_time(shown);
}

double from_local_time(double seconds) {
  const auto whole = static_cast<std::time_t>(std::clamp(seconds, 0.0, 1e11));
  std::tm parts{};
  gmtime_r(&whole, &parts);
  parts.tm_isdst = -1;
  return seconds + static_cast<double>(std::mktime(&parts) - whole);
}

}  // namespace packwatch
