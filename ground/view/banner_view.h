#pragma once

#include <string>

#include "common/records/moment.h"
#include "ground/station/link_states.h"
#include "ground/wording/urgency.h"

namespace packwatch::ground {

class Station;

/// The answer to "is the pack all right?", to be read from across the car.
struct BannerView {
  Urgency urgency = Urgency::idle;
  std::string title;
  std::string detail;
  std::string advice;       ///< What to do at once. Only an emergency has any.
  std::string age;          ///< Of the data.
  std::string car;          ///< Its name, once it has been heard.
  std::string acknowledge;  ///< The button's words; empty while no alarm waits.
};

BannerView banner_view(const Station& station, const LinkStates& links, Moment now);

}  // namespace packwatch::ground
