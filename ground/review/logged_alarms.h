#pragma once

#include <optional>
#include <vector>

#include "common/records/crew_records.h"

namespace packwatch::db {
class Reader;
}

namespace packwatch::ground {

struct LoggedAlarm {
  RaisedAlarm raised;
  std::optional<Acknowledgement> acknowledged;
};

/// In the car's time order. One from before the car was heard comes first.
std::vector<LoggedAlarm> logged_alarms(const db::Reader& log);

}  // namespace packwatch::ground
