#pragma once

#include <string>

#include "tests/station_judge/hearing.h"

namespace packwatch::station_judge {

/// A story in time order, a line for each thing: what the car and the crew did, the banner, the
/// alarms, the record, and what the judge makes of them.
std::string transcript_of(const Tape& tape, const Evidence& evidence, const Verdict& verdict);

}  // namespace packwatch::station_judge
