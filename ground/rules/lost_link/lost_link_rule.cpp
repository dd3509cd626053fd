#include "ground/rules/lost_link/lost_link_rule.h"

namespace packwatch::ground {

std::vector<Condition> LostLinkRule::conditions(Moment now) const {
  if (!pack().link_is_lost(now) || pack().asleep()) return {};
  return {{"link", Severity::warning, "Link lost: no data from the car"}};
}

}  // namespace packwatch::ground
