#pragma once

#include <memory>
#include <variant>

#include "ground/pack/charge_record.h"
#include "ground/pack/crew_records.h"
#include "ground/pack/inspection_record.h"
#include "ground/pack/link_records.h"
#include "ground/pack/samples.h"
#include "ground/pack/telemetry.h"

namespace packwatch::db {

struct SegmentDescription {
  Millis segment_start;
  ground::Description description;
};

/// Anything that goes into a log. A description is large and rare, so it is held by pointer.
using Record = std::variant<ground::Snapshot, Event, ground::Segment,
                            std::shared_ptr<const SegmentDescription>, ground::RaisedAlarm,
                            ground::Acknowledgement, ground::ChecklistEntry, ground::Samples,
                            ground::LinkReport, ground::Outage, ground::ChargeRecord, ground::Note,
                            ground::InspectionRecord>;

}  // namespace packwatch::db
