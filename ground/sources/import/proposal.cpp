#include "ground/sources/import/proposal.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "common/measures/median.h"
#include "common/profile/limit_section.h"
#include "common/text/strings.h"
#include "common/text/toml_table.h"
#include "ground/sources/import/signal_pattern.h"
#include "ground/sources/import/signal_survey.h"

namespace packwatch::ground {
namespace {

using WordList = std::initializer_list<const char*>;

/// What loggers write for "no reading".
constexpr std::array<double, 8> absence_marks{-32768, -32767, 32767, 65535,
                                              -9999,  -999,   -127,  6.5535};

/// The signals that share a pattern, or one signal with its index.
struct Candidate {
  std::string pattern;
  std::string index;
  std::vector<const SurveyedSignal*> members;
  std::size_t channels = 0;

  std::string unit() const { return lower_case(members[0]->signal.unit); }
  bool named(WordList words) const {
    const std::string name = lower_case(pattern);
    return std::ranges::any_of(
        words, [&](const char* word) { return name.find(word) != std::string::npos; });
  }
  bool in_unit(WordList units) const {
    const std::string own = unit().substr(unit().starts_with('_') ? 1 : 0);
    return std::ranges::count(units, own) > 0;
  }
  /// Without zeros and marks of absence.
  std::vector<double> sizes() const {
    std::vector<double> all;
    for (const SurveyedSignal* member : members) {
      for (const double value : member->values) {
        if (value != 0 && std::ranges::count(absence_marks, value) == 0)
          all.push_back(std::abs(value));
      }
    }
    return all;
  }
  /// The first of `scales` that brings the usual value into `range`.
  std::optional<double> scale_into(Range<double> range,
                                   std::initializer_list<double> scales) const {
    const double usual = median_of(sizes());
    const auto fits =
        std::ranges::find_if(scales, [&](double scale) { return range.contains(usual * scale); });
    return fits == scales.end() ? std::nullopt : std::optional{*fits};
  }
};

std::size_t distinct_whole_values(const SurveyedSignal& signal) {
  const std::set<double> distinct{signal.values.begin(), signal.values.end()};
  return std::ranges::all_of(distinct, [](double value) { return value == std::floor(value); })
             ? distinct.size()
             : 0;
}

std::vector<Candidate> candidates_among(const std::vector<SurveyedSignal>& surveyed) {
  std::map<std::string, std::set<std::string>> units;
  for (const SurveyedSignal& each : surveyed) units[each.signal.name].insert(each.signal.unit);
  std::map<std::string, Candidate> families;
  std::map<std::pair<std::string, std::string>, Candidate> across_messages;
  std::vector<Candidate> all;
  for (const SurveyedSignal& each : surveyed) {
    const std::string unit =
        units[each.signal.name].size() > 1 ? " (" + each.signal.unit + ")" : "";
    const std::string name =
        each.name_is_shared ? each.signal.message + "." + each.signal.name : each.signal.name;
    all.push_back({name + unit, "", {&each}, 1});
    families[pattern_of(each.signal.name) + unit].members.push_back(&each);
  }
  for (std::size_t i = 0; i < surveyed.size(); ++i) {
    const std::size_t channels = all[i].named({"id", "index", "num"}) &&
                                         !all[i].named({"valid", "high", "low", "max", "min"})
                                     ? distinct_whole_values(surveyed[i])
                                     : 0;
    for (std::size_t k = 0; k < surveyed.size() && channels > 1 && channels <= max_cells; ++k) {
      if (k == i || surveyed[k].signal.message != surveyed[i].signal.message ||
          channels * 2 > surveyed[i].values.size())
        continue;
      all.push_back({all[k].pattern, all[i].pattern, {&surveyed[k]}, channels});
      Candidate& modules = across_messages[{surveyed[k].signal.name, surveyed[i].signal.name}];
      modules.members.push_back(&surveyed[k]);
      modules.channels += channels;
    }
  }
  for (const auto& [names, modules] : across_messages) {
    if (modules.members.size() > 1)
      all.push_back({names.first, names.second, modules.members, modules.channels});
  }
  for (auto& [pattern, family] : families) {
    // A family outranks an index of any size, since a row number can pass for one.
    if (family.members.size() > 1 && pattern.find("{n}") != std::string::npos)
      all.push_back({pattern, "", family.members, max_cells + family.members.size()});
  }
  return all;
}

struct Fit {
  double merit = 0;  ///< 0 if it does not fit.
  double scale = 1;
  double offset = 0;
};

Fit as_cells(const Candidate& c) {
  if (c.named({"temp", "therm", "resist", "flag", "balanc", "curr", "checksum"}) ||
      c.in_unit({"a", "°c", "c", "degc", "mohm", "%"}))
    return {};
  if (!c.named({"cell", "volt", "mod", "zelle", "v{n}"}) &&
      !c.in_unit({"v", "mv", "volt", "volts"}))
    return {};
  std::optional<double> scale = c.scale_into({1, 4.6}, {1, 1e-3, 1e-4, 1e-2, 1e-6});
  if (!scale && c.named({"cell", "mod", "block"})) scale = c.scale_into({4.6, 16}, {1});
  if (!scale ||
      (c.channels == 1 && c.named({"max", "min", "high", "low", "avg", "rail", "supply"})))
    return {};
  return {static_cast<double>(c.channels) * (c.named({"cell"}) ? 2 : 1) *
              (c.named({"open", "ocv", "mppt"}) ? 0.3 : 1),
          *scale};
}

Fit as_temperatures(const Candidate& c) {
  const bool fahrenheit =
      c.in_unit({"°f", "ºf", "f", "degf", "fahrenheit"}) || lower_case(c.pattern).ends_with("_f");
  const bool kelvin = c.in_unit({"k", "kelvin"});
  if (!c.named({"temp", "therm", "ntc"}) &&
      !c.in_unit({"°c", "ºc", "c", "degc", "celsius", "°f", "degf"}))
    return {};
  const double degree = fahrenheit ? 5.0 / 9 : 1;
  const double freezing = fahrenheit ? 32 : (kelvin ? 273.15 : 0);
  const std::optional<double> scale =
      c.scale_into({0, freezing + 90 / degree}, {1, 0.1, 0.01, 0.001});
  if (!scale ||
      c.named({"motor", "mc", "heatsink", "dsp", "mosfet", "flag", "error", "limit", "ambient"}))
    return {};
  return {static_cast<double>(c.channels) * (c.named({"cell", "bat", "pack"}) ? 2 : 1) *
              (c.named({"pcb", "board"}) ? 0.3 : 1),
          *scale * degree, -freezing * degree};
}

/// Among single signals, the one that names the pack wins, and then the plainest name.
double plainness(const Candidate& c) {
  if (c.channels > 1) return 0;
  return (c.named({"pack", "bat"}) ? 2 : 1) + 1.0 / static_cast<double>(c.pattern.size());
}

Fit as_current(const Candidate& c) {
  if (!c.named({"current", "amps", "strom"}) && !c.in_unit({"a", "ma", "amps"})) return {};
  if (c.named({"limit", "max", "min", "dcl", "ccl", "motor", "mc", "phase", "mppt", "array",
               "solar", "fan", "error", "bus", "over"}))
    return {};
  const bool milli = c.in_unit({"ma"}) || lower_case(c.pattern).ends_with("_ma") ||
                     (c.unit().empty() && median_of(c.sizes()) > 600);
  return {plainness(c), milli ? 1e-3 : 1};
}

Fit as_charge(const Candidate& c) {
  if (!c.named({"soc", "stateofcharge", "state_of_charge", "state of charge"}) ||
      c.named({"ah", "socma", "invalid", "balance"}))
    return {};
  const std::vector<double> sizes = c.sizes();
  const bool fraction = !sizes.empty() && std::ranges::max(sizes) <= 1 && !c.in_unit({"%"});
  return {plainness(c), fraction ? 100 : c.scale_into({0, 100}, {1, 0.1, 0.01}).value_or(1)};
}

Fit as_speed(const Candidate& c) {
  if (!c.named({"speed", "velocity"}) ||
      c.named({"fan", "motor", "slip", "wind", "limit", "over"}) || c.in_unit({"rpm"}))
    return {};
  if (c.in_unit({"m/s"})) return {plainness(c), 3.6};
  return {plainness(c), c.in_unit({"mph"}) || c.named({"mph"}) ? 1.609344 : 1};
}

std::vector<double> marks_in(const Candidate& candidate, Role role) {
  std::set<double> marks;
  for (const SurveyedSignal* member : candidate.members) {
    for (const double mark : absence_marks) {
      if (std::ranges::count(member->values, mark) > 0 &&
          (role == Role::cells || std::abs(mark) > 100))
        marks.insert(mark);
    }
  }
  return {marks.begin(), marks.end()};
}

/// Places that only ever hold zero are spare ones. But a cell with live ones after it may be dead,
/// and leaving it out would renumber those.
void settle_zeros(Proposal::Choice& choice, const Candidate& candidate, Role role) {
  const auto is_zero = [](const SurveyedSignal* member) {
    return std::ranges::count(member->values, 0.0) == std::ssize(member->values);
  };
  const auto first = std::ranges::find_if(candidate.members, is_zero);
  if (first == candidate.members.end() || candidate.members.size() == 1) return;
  if (role != Role::cells || std::all_of(first, candidate.members.end(), is_zero)) {
    choice.invalid.push_back(0);
  } else {
    choice.doubt = in_quotes((*first)->signal.name) +
                   " only ever reads 0, and is kept as a cell. If it is a spare place, add 0 to "
                   "invalid in the map";
  }
}

/// A cell's voltage rises with the current into it.
void settle_sign(Proposal::Choice& choice, const Candidate& current, const Candidate* cells) {
  double agreement = 0;
  for (std::size_t i = 0; cells && cells->index.empty() && i < cells->members.size(); ++i)
    agreement += step_correlation(*current.members[0], *cells->members[i]) /
                 static_cast<double>(cells->members.size());
  if (agreement < -0.2) choice.scale = -choice.scale;
  if (std::abs(agreement) <= 0.2)
    choice.doubt = "Check the sign: current into the pack must come out positive";
}

}  // namespace

Proposal propose_map(const std::string& file, const std::vector<std::string>& dbc_files,
                     std::optional<DateOrder> order, const Pace& pace) {
  Proposal proposal{.order = order};
  for (const std::string& dbc : dbc_files)
    proposal.dbc_files.push_back(std::filesystem::absolute(dbc).lexically_normal());
  PackMap map = load_maps({}, dbc_files);
  map.time.order = order;
  if (!dbc_files.empty() && is_can_log(file))
    proposal.checksums = map.checksums = find_checksums(file, map.database);
  const std::vector<SurveyedSignal> surveyed = survey_signals(file, map, pace);
  const std::vector<Candidate> candidates = candidates_among(surveyed);

  std::set<std::string> names;
  for (const Candidate& candidate : candidates) names.insert({candidate.pattern, candidate.index});
  names.erase("");
  proposal.names = {names.begin(), names.end()};
  const std::array judges{as_cells, as_temperatures, as_current, as_charge, as_speed};
  const Candidate* cells = nullptr;
  for (std::size_t i = 0; i < roles.size(); ++i) {
    const auto role = static_cast<Role>(i);
    const auto best = std::ranges::max_element(
        candidates, {}, [&](const Candidate& each) { return judges[i](each).merit; });
    if (best == candidates.end() || judges[i](*best).merit == 0) continue;
    proposal.choices[i] = {best->pattern,         best->index, judges[i](*best).scale,
                           marks_in(*best, role), "",          judges[i](*best).offset};
    settle_zeros(proposal.choices[i], *best, role);
    if (role == Role::cells) cells = &*best;
    if (role == Role::current) settle_sign(proposal.choices[i], *best, cells);
  }
  return proposal;
}

std::string Proposal::toml() const {
  std::string text = "format = 1\n";
  for (const std::string& dbc : dbc_files) text += "\n[[device]]\ndbc = " + toml_text(dbc) + "\n";
  if (order)
    text += fmt::format("\n[time]\norder = \"{}_first\"\n",
                        order == DateOrder::day_first ? "day" : "month");
  for (std::size_t i = 0; i < roles.size(); ++i) {
    const Choice& choice = choices[i];
    if (choice.signal.empty()) continue;
    text += fmt::format("\n[{}]\nsignal = {}\n", roles[i].table, toml_text(choice.signal));
    if (!choice.index.empty()) text += "index = " + toml_text(choice.index) + "\n";
    text += fmt::format("scale = {}{}\n", choice.scale,
                        choice.doubt.empty() ? "" : "  # " + choice.doubt);
    if (choice.offset != 0) text += fmt::format("offset = {}\n", choice.offset);
    std::vector<std::string> invalid;
    invalid.reserve(choice.invalid.size());
    for (const double value : choice.invalid) invalid.push_back(fmt::format("{}", value));
    if (!invalid.empty()) text += "invalid = [" + joined(invalid) + "]\n";
  }
  for (const MappedChecksum& checksum : checksums)
    text += fmt::format("\n[[checksum]]\nsignal = {}\nkind = \"{}\"\n",
                        toml_text(checksum.name.pattern),
                        checksum_names()[static_cast<std::size_t>(checksum.kind)]);
  for (const auto& [fault, value] : alarms)
    text += fmt::format("\n[[limit]]\nfault = \"{}\"\nalarm{} = {}\n", name_of(fault),
                        key_suffix(info(fault).unit), value);
  return text;
}

}  // namespace packwatch::ground
