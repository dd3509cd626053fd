#include "ground/rules/recording/recording_rule.h"

namespace packwatch::ground {

std::vector<Condition> RecordingRule::conditions(Moment /*now*/) const {
  const std::string failure = context_.log().failure();
  if (failure.empty()) return {};
  // The banner adds this to whatever else it says.
  return {{"log", Severity::critical, "Not recording. " + failure, no_headline}};
}

}  // namespace packwatch::ground
