#include "ground/sources/import/signal_pattern.h"

#include <algorithm>

#include "common/text/input_error.h"
#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

constexpr std::string_view placeholder = "{n}";

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Only between two numbers does a separator count. Cells_30 among Cell_29 and Cell_31 is a slip.
std::string plain_name(std::string_view name) {
  std::string plain;
  bool parted = false;
  for (const char c : lower_case(name)) {
    const bool separator = c == ' ' || c == '_' || c == '-' || c == '\t' || c == '\n';
    const bool after_number = !plain.empty() && (is_digit(plain.back()) || plain.back() == '}');
    if (parted && after_number && (is_digit(c) || c == '{')) plain += '_';
    if ((is_digit(c) || c == '{') && plain.ends_with("cells")) plain.pop_back();
    if (!separator) plain += c;
    parted = separator;
  }
  return plain;
}

std::optional<Numbers> fit_name(std::string_view pattern, std::string_view name) {
  Numbers numbers;
  while (!pattern.empty()) {
    if (!pattern.starts_with(placeholder)) {
      if (!name.starts_with(pattern[0])) return std::nullopt;
      pattern.remove_prefix(1);
      name.remove_prefix(1);
      continue;
    }
    const std::string_view digits{name.begin(), std::ranges::find_if_not(name, is_digit)};
    const std::optional<int> number = parse_integer(digits);
    if (!number) return std::nullopt;
    numbers.push_back(*number);
    pattern.remove_prefix(placeholder.size());
    name.remove_prefix(digits.size());
  }
  return name.empty() ? std::optional{numbers} : std::nullopt;
}

}  // namespace

SourceSignal split_header(std::string_view header) {
  header = trimmed(header);
  const std::size_t open = header.find_last_of("([");
  const bool bracketed = open != std::string_view::npos && open > 0 &&
                         (header.ends_with(')') || header.ends_with(']'));
  const std::string_view inside =
      bracketed ? header.substr(open + 1, header.size() - open - 2) : "";
  // Cell[3] is a cell's number, not its unit.
  if (!bracketed || parse_integer(inside) || inside == placeholder)
    return {.name = std::string{header}};
  return {.name = std::string{trimmed(header.substr(0, open))},
          .unit = std::string{trimmed(inside)}};
}

std::vector<Match> matches_of(std::string_view pattern, const std::vector<SourceSignal>& among) {
  const SourceSignal asked = split_header(pattern);
  const std::string wanted = plain_name(asked.name);
  std::vector<Match> found;
  for (std::size_t i = 0; i < among.size(); ++i) {
    std::optional<Numbers> numbers = fit_name(wanted, plain_name(among[i].name));
    if (!numbers && !among[i].message.empty())
      numbers = fit_name(wanted, plain_name(among[i].message + "." + among[i].name));
    if (numbers) found.push_back({i, *numbers});
  }
  // Columns such as "Cell 1 (V)" and "Cell 1 (°C)" differ only by their units.
  const auto other_unit = [&](const Match& match) {
    return lower_case(among[match.signal].unit) != lower_case(asked.unit);
  };
  if (!std::ranges::all_of(found, other_unit) && !asked.unit.empty())
    std::erase_if(found, other_unit);
  return found;
}

std::vector<Match> required_matches(const MappedName& name,
                                    const std::vector<SourceSignal>& among) {
  std::vector<Match> found = matches_of(name.pattern, among);
  if (!found.empty()) return found;
  std::vector<std::string> patterns;
  for (const SourceSignal& signal : among) {
    const std::string pattern = in_quotes(pattern_of(signal.name));
    if (patterns.size() < 24 && std::ranges::count(patterns, pattern) == 0)
      patterns.push_back(pattern);
  }
  throw InputError(name.file, name.line, "there is no signal or column " + in_quotes(name.pattern),
                   patterns.empty() ? "Give the bus's DBC file with --dbc"
                                    : "The first that there are: " + joined(patterns));
}

std::string pattern_of(std::string_view name) {
  std::string pattern;
  for (const char c : name) {
    if (!is_digit(c)) pattern += c;
    if (is_digit(c) && !pattern.ends_with(placeholder)) pattern += placeholder;
  }
  return pattern;
}

}  // namespace packwatch::ground
