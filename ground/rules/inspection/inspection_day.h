#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "common/inspection/forms.h"
#include "db/reader.h"

// The inspectors' test on the real car. The station only watches, and keeps the record.

namespace packwatch::ground {

/// The channel that an inspector is moving: the one nearest to the test's limit.
std::optional<Located<double>> injected_channel(const TripTest& test, const Snapshot& live);

/// Whether this trip is the one that the test asks for.
bool answers(const TripTest& test, const Finding& trip);

/// The record of `trip`, short of who made it and when. A discharge current may be typed without
/// its sign. Throws std::runtime_error if the reading is not believable or the log does not show
/// the contactors moving, and InputError.
InspectionRecord inspection_record(const db::Reader& log, const TripTest& test, const Trip& trip,
                                   const std::string& meter_reading);

/// The same for a car that is still closed, with the meter beyond the rating. Throws
/// std::runtime_error if that is not so.
InspectionRecord missed_trip_record(const Profile& profile, const TripTest& test,
                                    const Snapshot& live, const std::string& meter_reading);

/// Each test's verdict, from the latest record of each channel under the profile's digest. The
/// results count as simulated if they come from a log that the demo named.
Inspection inspection_results(const Profile& profile, const std::vector<InspectionRecord>& records,
                              const std::string& log_path = {});

/// The shipped profile, or the one in ~/.config/packwatch/profiles, with the car's name and digest.
/// Nothing if two fit, since the digest does not cover their ratings.
std::optional<Profile> profile_of(const Description& car);

}  // namespace packwatch::ground
