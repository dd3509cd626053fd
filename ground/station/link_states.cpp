#include "ground/station/link_states.h"

#include "common/text/strings.h"

namespace packwatch::ground {

std::string LinkStates::names() const {
  std::vector<std::string> all;
  all.reserve(each.size());
  for (const LinkState& link : each) all.push_back(link.name);
  return joined(all, " + ");
}

std::string LinkStates::trouble() const {
  for (const LinkState& link : each) {
    if (!link.trouble.empty()) return link.trouble;
  }
  return "";
}

}  // namespace packwatch::ground
