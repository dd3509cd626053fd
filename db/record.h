#pragma once

#include <memory>
#include <variant>

#include "common/records/charge_record.h"
#include "common/records/crew_records.h"
#include "common/records/inspection_record.h"
#include "common/records/link_records.h"
#include "common/records/samples.h"
#include "common/records/telemetry.h"

namespace packwatch::db {

struct SegmentDescription {
  Millis segment_start;
  Description description;
};

/// Anything that goes into a log. A description is large and rare, so it is held by pointer.
using Record = std::variant<Snapshot, Event, Segment, std::shared_ptr<const SegmentDescription>,
                            RaisedAlarm, Acknowledgement, ChecklistEntry, Samples, LinkReport,
                            Outage, ChargeRecord, Note, InspectionRecord>;

inline Record described(const Segment& segment, const Description& description) {
  return std::make_shared<const SegmentDescription>(SegmentDescription{segment.start, description});
}

}  // namespace packwatch::db
