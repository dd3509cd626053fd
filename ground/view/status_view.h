#pragma once

#include <optional>

#include "common/records/crew_records.h"
#include "common/records/moment.h"
#include "ground/station/link_states.h"
#include "ground/wording/phrase.h"

namespace packwatch::ground {

class Station;

/// How the station itself stands.
struct StatusView {
  Phrase log;
  Phrase links;
  bool unconnected = false;          ///< There is no link and no data, so there is no pack to show.
  std::optional<Severity> sounding;  ///< The worst alarm that waits to be acknowledged.
  bool emergency = false;            ///< It is to sound without a pause.
};

StatusView status_view(const Station& station, const LinkStates& links, Moment now);

}  // namespace packwatch::ground
