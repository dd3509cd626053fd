#include "ground/rules/link/link_rule.h"

#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

/// After a stall, a link that is quick enough has delivered its queue by then.
constexpr Millis burst_clears_within = 1_s;

}  // namespace

std::vector<Condition> LinkRule::conditions(Moment now) const {
  if (pack().link_is_lost(now) && !pack().asleep())
    return {{"link", Severity::warning, "Link lost: no data from the car"}};
  if (!pack().incoming(now) || !behind_since_ ||
      pack().heard_at().steady - *behind_since_ < burst_clears_within)
    return {};
  return {{"lag", Severity::warning,
           "The data is " + duration_text(pack().lag()) +
               " behind the car. The link carries less than the car sends",
           no_headline}};
}

void LinkRule::on_newest(const Snapshot& /*snapshot*/) {
  // The banner shows late data at once. The sound waits for twice as much, and stays until none.
  if (pack().lag() >= pack().stale_after() * 2 && !behind_since_)
    behind_since_ = context_.now().steady;
  if (pack().lag() < pack().stale_after()) behind_since_.reset();
}

}  // namespace packwatch::ground
