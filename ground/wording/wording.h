#pragma once

#include <string>

#include "common/event.h"
#include "common/records/pack_segments.h"
#include "common/shutdown.h"
#include "common/status.h"

// The car's numbers in a crew's words.

namespace packwatch::ground {

/// "4.191 V". A current loses its sign, since the words beside it give its direction.
std::string value_text(std::int32_t count, const Unit& unit);
/// "Over-voltage".
std::string title_of(Fault fault);
/// "over-voltage, sensor lost".
std::string titles_of(FaultSet faults);
/// " (segment 3, cell 7)", or nothing for a channel that is in no segment.
std::string segment_text(Place place, int channel, const PackSegments& segments);

/// "cell 17", "cell 63 (segment 3, cell 7)", "the pack", or nothing.
std::string place_text(Place place, int channel, const PackSegments& segments = {});
/// "cockpit stop".
std::string link_text(ShutdownLink link);
/// "lead open".
std::string doubt_text(Validity validity);
/// Whether a lost sensor is the current's, found reading too much to be zeroed.
bool reads_current_while_open(const Finding& finding);
/// "cell 17 at 4.191 V, limit 4.190 V", or nothing if the fault has no details.
std::string detail_text(const Finding& finding, const PackSegments& segments = {});
/// "Over-voltage: cell 17 at 4.191 V, limit 4.190 V".
std::string finding_text(const Finding& finding, const PackSegments& segments = {});
/// Why the car refused a clear or a start: "the car is moving".
std::string refusal_text(const Finding& refusal);
/// What a warning of the car's is about.
std::string cross_check_text(Reason warning);
/// One line for any event.
std::string event_text(const Event& event, const PackSegments& segments = {});

}  // namespace packwatch::ground
