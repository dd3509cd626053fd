#include "ground/sources/import/signal_survey.h"

#include <algorithm>
#include <map>
#include <set>

#include "ground/sources/can/can_log.h"
#include "ground/sources/import/frame_decoder.h"

namespace packwatch::ground {
namespace {

constexpr std::size_t values_surveyed = 3000;
constexpr std::size_t records_surveyed = 300'000;

}  // namespace

std::vector<SurveyedSignal> survey_signals(const std::string& file, const PackMap& map,
                                           const Pace& pace) {
  const std::unique_ptr<Source> source = open_source(file, map);
  std::vector<SurveyedSignal> all;
  for (const SourceSignal& signal : source->all_signals()) all.push_back({signal});
  std::map<std::string, std::set<std::string>> senders;
  for (const SurveyedSignal& each : all) senders[each.signal.name].insert(each.signal.message);
  for (SurveyedSignal& each : all) each.name_is_shared = senders[each.signal.name].size() > 1;
  SignalRecord record;
  for (std::size_t count = 0; count < records_surveyed && source->next(record); ++count) {
    if (count % 1024 == 0) pace(source->progress());
    for (const auto& [signal, value] : record.values) {
      if (!std::isfinite(value) || all[signal].values.size() >= values_surveyed) continue;
      all[signal].times.push_back(record.time);
      all[signal].values.push_back(value);
    }
  }
  std::erase_if(all, [](const SurveyedSignal& each) { return each.values.empty(); });
  return all;
}

// By their signs alone, so that a glitch counts for no more than any other step.
double step_correlation(const SurveyedSignal& one, const SurveyedSignal& other) {
  const auto other_at = [&](Millis time) {
    const auto later =
        static_cast<std::size_t>(std::ranges::lower_bound(other.times, time) - other.times.begin());
    return other.values[std::min(later, other.values.size() - 1)];
  };
  constexpr std::size_t stride = 5;
  constexpr double doubt = 10;  // So that a handful of steps proves nothing.
  double agreement = 0;
  double count = doubt;
  for (std::size_t i = stride; i < one.values.size(); ++i) {
    const double product = (one.values[i] - one.values[i - stride]) *
                           (other_at(one.times[i]) - other_at(one.times[i - stride]));
    if (product == 0) continue;
    agreement += product > 0 ? 1 : -1;
    ++count;
  }
  return agreement / count;
}

std::vector<MappedChecksum> find_checksums(const std::string& can_log,
                                           const CanDatabase& database) {
  struct Tally {
    int frames = 0;
    std::array<int, 4> held{};
  };
  std::map<std::string, Tally> tallies;
  ByteStream bytes{can_log};
  const std::unique_ptr<CanLog> log = open_can_log(bytes);
  LoggedFrame logged;
  for (std::size_t count = 0; count < records_surveyed / 10 && log->next(logged); ++count) {
    for (const std::size_t index : database.find(logged.frame)) {
      const DbcMessage& message = database.messages()[index];
      for (const DbcSignal& signal : message.parts) {
        const std::string name = lower_case(signal.name);
        const bool named_so =
            name.find("checksum") != std::string::npos || name.find("crc") != std::string::npos;
        if (!named_so || signal.length != 8 || signal.bytes_needed() != signal.start / 8 + 1)
          continue;
        Tally& tally = tallies[message.name + "." + signal.name];
        ++tally.frames;
        for (std::size_t kind = 0; kind < tally.held.size(); ++kind)
          tally.held[kind] += checksum_holds(static_cast<MappedChecksum::Kind>(kind), logged.frame,
                                             signal.start / 8)
                                  ? 1
                                  : 0;
      }
    }
  }
  std::vector<MappedChecksum> found;
  for (const auto& [name, tally] : tallies) {
    const auto best = std::ranges::max_element(tally.held);
    if (*best * 10 >= tally.frames * 8)
      found.push_back({{name}, static_cast<MappedChecksum::Kind>(best - tally.held.begin())});
  }
  return found;
}

}  // namespace packwatch::ground
