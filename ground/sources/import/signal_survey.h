#pragma once

#include <string>
#include <vector>

#include "common/text/long_work.h"
#include "ground/sources/import/source.h"

namespace packwatch::ground {

/// A signal that a file holds, and some of its values.
struct SurveyedSignal {
  SourceSignal signal;
  std::vector<Millis> times;
  std::vector<double> values;
  bool name_is_shared = false;  ///< With a signal of another message.
};

/// The first few thousand values of each signal that has any. Throws InputError and Cancelled.
std::vector<SurveyedSignal> survey_signals(const std::string& file, const PackMap& map,
                                           const Pace& pace);

/// From -1 to 1: how far the steps of one signal go with those of the other.
double step_correlation(const SurveyedSignal& one, const SurveyedSignal& other);

/// The signals of a CAN log that hold as a checksum of a known kind in nearly all its frames.
std::vector<MappedChecksum> find_checksums(const std::string& can_log, const CanDatabase& database);

}  // namespace packwatch::ground
