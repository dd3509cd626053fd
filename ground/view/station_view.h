#pragma once

#include "ground/view/banner_view.h"
#include "ground/view/charge_view.h"
#include "ground/view/fault_view.h"
#include "ground/view/live_view.h"
#include "ground/view/status_view.h"

namespace packwatch::ground {

/// What the station says of the car at one moment. A front end that shows a part at a time
/// asks for that part alone.
struct StationView {
  BannerView banner;
  StatusView status;
  LiveView live;
  FaultView fault;
  ChargeView charge;
};

inline StationView station_view(const Station& station, const LinkStates& links, Moment now) {
  return {banner_view(station, links, now), status_view(station, links, now),
          live_view(conclusions_of(station, now)), fault_view(station, now),
          charge_view(station, now)};
}

}  // namespace packwatch::ground
