#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "common/records/crew_records.h"
#include "ground/wording/urgency.h"

namespace packwatch::ground {

constexpr Urgency urgency_of(Severity severity) {
  return severity == Severity::critical ? Urgency::fault : Urgency::warning;
}

/// One channel's share in a condition. Higher is worse, unless its fault is a floor.
struct Symptom {
  Finding finding;
  std::int32_t step = 0;  ///< So much worse is clearly worse. 0 if its value does not matter.
  /// Not there yet, but so close that an alarm for a neighbour speaks for it too.
  bool only_close = false;
  bool told_too = false;             ///< Another condition's alarm is telling of it.
  std::optional<std::int32_t> told;  ///< A value that a trip's alarm gave, for until it recovers.
  int occasion = 0;                  ///< A higher one is news, whatever the value.
};

/// Something that is wrong now. It raises an alarm when it comes, and again for each symptom that
/// is new or clearly worse.
struct Condition {
  std::string key;  ///< Its kind and, after a colon, which one. It goes into the log.
  Severity severity = Severity::warning;
  std::string text;
  /// The banner's title, if this is the worst condition of a pack that has not tripped.
  std::string headline = "WARNING";
  Urgency urgency = urgency_of(severity);  ///< Of that banner.

  enum class Voice {
    quiet,  ///< It keeps the banner from saying OK, and raises no alarm.
    alarm,
    emergency,  ///< It takes the banner from everything else, and sounds without a pause.
  };
  Voice voice = Voice::alarm;
  std::string advice;  ///< What to do at once.

  Finding about;                                     ///< What `text` speaks of.
  std::vector<Symptom> symptoms;                     ///< Worst first.
  std::function<std::string(const Finding&)> words;  ///< For the alarm of one symptom.

  /// Gives it symptoms, of which there must be one. The worst gives the text.
  Condition&& with(std::vector<Symptom> found, decltype(words) in_words) && {
    symptoms = std::move(found);
    words = std::move(in_words);
    about = symptoms.front().finding;
    text = words(about);
    return std::move(*this);
  }

  /// Such a condition raises no alarm, and keeps one standing while a value hovers.
  bool only_close() const { return !symptoms.empty() && symptoms.front().only_close; }
};

/// For a condition that leaves the banner alone.
inline constexpr const char* no_headline = "";

}  // namespace packwatch::ground
