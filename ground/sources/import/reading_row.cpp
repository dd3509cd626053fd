#include "ground/sources/import/reading_row.h"

#include <algorithm>
#include <cmath>

#include "common/text/input_error.h"
#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

constexpr std::size_t most_places = 4096;

std::optional<double> value_among(const SignalRecord& record,
                                  const std::vector<std::size_t>& wanted) {
  if (wanted.empty()) return std::nullopt;
  const auto found = std::ranges::find_first_of(record.values, wanted, {}, &SignalValue::signal);
  return found == record.values.end() ? std::nullopt : std::optional{found->value};
}

/// 65535 × 0.0001 is not quite 6.5535, in binary.
bool is_among(double value, const std::vector<double>& marks) {
  return std::ranges::any_of(
      marks, [&](double mark) { return std::abs(value - mark) <= std::abs(mark) * 1e-12; });
}

/// Those of `matches` that go with a signal whose {n} stood for `numbers`.
std::vector<std::size_t> companions(const std::vector<Match>& matches, const Numbers& numbers) {
  std::vector<std::size_t> found;
  for (const Match& match : matches) {
    if (match.numbers.empty() || match.numbers == numbers) found.push_back(match.signal);
  }
  return found;
}

std::string full_name(const SourceSignal& signal) {
  return in_quotes(signal.message.empty()
                       ? signal.name + (signal.unit.empty() ? "" : " (" + signal.unit + ")")
                       : signal.message + "." + signal.name);
}

int turn_of(const std::string& message, std::map<std::string, int>& turns) {
  return turns.try_emplace(message, static_cast<int>(turns.size())).first->second;
}

/// Where modules send like-named cells in messages of their own, each message's come in turn.
/// Throws InputError if one reading would otherwise overwrite another.
std::vector<Match> told_apart(std::vector<Match> matches, const MappedName& name,
                              const std::vector<SourceSignal>& among) {
  std::map<Numbers, const SourceSignal*> first;
  bool by_message = false;
  for (const Match& match : matches) {
    const SourceSignal& signal = among[match.signal];
    const SourceSignal& earlier = *first.try_emplace(match.numbers, &signal).first->second;
    if (&earlier == &signal || (!signal.message.empty() && signal.message == earlier.message))
      continue;
    if (signal.message.empty() || match.numbers.empty())
      throw InputError(name.file, name.line,
                       in_quotes(name.pattern) + " fits both " + full_name(earlier) + " and " +
                           full_name(signal),
                       signal.message.empty() ? "Add the unit in brackets, or rename one column"
                                              : "Put the message's name and a dot before it");
    by_message = true;
  }
  if (!by_message) return matches;
  std::map<std::string, int> turns;
  for (Match& match : matches)
    match.numbers.insert(match.numbers.begin(), turn_of(among[match.signal].message, turns));
  return matches;
}

}  // namespace

ReadingRow::ReadingRow(const MappedReadings& mapped, const std::vector<SourceSignal>& among)
    : mapped_(&mapped), taken_(among.size()) {
  const auto find = [&](const std::optional<MappedName>& name) {
    std::vector<Match> found = name ? required_matches(*name, among) : std::vector<Match>{};
    for (const Match& match : found) taken_[match.signal] = true;
    return found;
  };
  const std::vector<Match> valid_if = find(mapped.valid_if);
  const std::vector<Match> balancing = find(mapped.balancing);
  for (const Match& match : find(mapped.index)) indexes_.push_back(match.signal);
  for (const std::vector<Match>* flags : {&valid_if, &balancing}) {
    for (const Match& flag : *flags) {
      if (indexes_.empty()) last_flags_[flag.signal] = NAN;
    }
  }
  std::map<std::string, int> turns;
  int order = 0;
  for (const MappedName& name : mapped.names) {
    const std::vector<Match> found = find(name);
    const std::vector<Match> placed = indexes_.empty() ? told_apart(found, name, among) : found;
    for (std::size_t i = 0; i < found.size(); ++i) {
      Numbers key{order, 0};
      key.insert(key.end(), placed[i].numbers.begin(), placed[i].numbers.end());
      if (!indexes_.empty()) key.push_back(turn_of(among[found[i].signal].message, turns));
      bound_[found[i].signal] = {key, companions(valid_if, found[i].numbers),
                                 companions(balancing, found[i].numbers)};
    }
    ++order;
  }
  // Whatever else comes with an index is of one cell at a time, and makes no sense as one line.
  for (const std::size_t index : indexes_) {
    for (std::size_t i = 0; i < among.size(); ++i)
      taken_[i] =
          taken_[i] || (!among[i].message.empty() && among[i].message == among[index].message);
  }
}

std::optional<Numbers> ReadingRow::key_in(const SignalRecord& record, const Bound& bound) const {
  Numbers key = bound.key;
  if (indexes_.empty()) return key;
  const double index = value_among(record, indexes_).value_or(NAN);
  if (!(std::abs(index) < 1e9)) return std::nullopt;
  key[1] = static_cast<int>(index);
  return key;
}

std::optional<double> ReadingRow::flag_in(const SignalRecord& record,
                                          const std::vector<std::size_t>& wanted) const {
  const std::optional<double> own = value_among(record, wanted);
  const auto last = wanted.empty() ? last_flags_.end() : last_flags_.find(wanted[0]);
  return own || last == last_flags_.end() ? own : last->second;
}

void ReadingRow::update(Place& place, double raw, const SignalRecord& record,
                        const Bound& bound) const {
  const bool absent =
      std::isnan(raw) || is_among(raw, mapped_->invalid) || flag_in(record, bound.valid_if) == 0.0;
  const double before = std::exchange(place.value, raw * mapped_->scale + mapped_->offset);
  if (place.cadence.fresh(record.time) && std::abs(place.value - before) > 10)
    place.leapt_at = record.time;
  place.validity =
      mapped_->plausible.contains(place.value) ? Validity::valid : Validity::implausible;
  // An empty field is the logger's loss. A mark on a channel that has worked is the sensor's.
  if (absent)
    place.validity =
        std::isnan(raw) || place.sound == 0 ? Validity::missing : Validity::implausible;
  place.bleeding = flag_in(record, bound.balancing).value_or(0) > 0;
  place.unsent = true;
  place.cadence.hear(record.time);
  ++place.heard;
  place.marked_absent += absent ? 1 : 0;
  place.sound += place.validity == Validity::valid ? 1 : 0;
}

bool ReadingRow::hear(const SignalRecord& record) {
  bool any = false;
  for (const auto& [signal, raw] : record.values) {
    if (!taken_[signal]) continue;
    if (const auto flag = last_flags_.find(signal); flag != last_flags_.end()) flag->second = raw;
    const auto bound = bound_.find(signal);
    const std::optional<Numbers> key =
        bound == bound_.end() ? std::nullopt : key_in(record, bound->second);
    if (!key || (places_.size() >= most_places && !places_.contains(*key))) continue;
    update(places_[*key], raw, record, bound->second);
    any = true;
  }
  return any;
}

bool ReadingRow::would_replace(const SignalRecord& record) const {
  return std::ranges::any_of(record.values, [&](const SignalValue& value) {
    const auto bound = bound_.find(value.signal);
    const std::optional<Numbers> key =
        bound == bound_.end() ? std::nullopt : key_in(record, bound->second);
    return key && places_.contains(*key) && places_.at(*key).unsent;
  });
}

// A cell that only ever reads 0 V may be dead, so it stays. One that is marked absent goes.
bool ReadingRow::in_use(const Place& place) {
  return place.sound > 0 || place.marked_absent * 2 < place.heard;
}

std::size_t ReadingRow::count_in_use() const {
  return static_cast<std::size_t>(
      std::ranges::count_if(places_, [](const auto& entry) { return in_use(entry.second); }));
}

void ReadingRow::settle() {
  std::vector<std::pair<Numbers, Place*>> used;
  for (auto& [key, place] : places_) {
    if (in_use(place)) used.emplace_back(key, &place);
  }
  // Where each module's message counts its own cells from the start, the modules come in turn.
  const auto same_but_for_the_message = [](const auto& one, const auto& other) {
    return std::equal(one.first.begin(), one.first.end() - 1, other.first.begin(),
                      other.first.end() - 1);
  };
  if (!indexes_.empty() && std::ranges::adjacent_find(used, same_but_for_the_message) != used.end())
    std::ranges::stable_sort(used, {}, [](const auto& each) {
      return std::pair{each.first.front(), each.first.back()};
    });
  in_use_.clear();
  for (const auto& [key, place] : used) in_use_.push_back(place);
}

void ReadingRow::forget_values() {
  for (auto& [key, place] : places_) place = {};
  for (auto& [signal, value] : last_flags_) value = NAN;
}

bool ReadingRow::all_heard() const {
  return std::ranges::all_of(in_use_, [](const Place* place) { return place->heard > 0; });
}

}  // namespace packwatch::ground
