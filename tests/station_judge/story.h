#pragma once

#include "tests/judge/story.h"
#include "tests/station_judge/evidence.h"

// The same arguments give the same story on every machine.

namespace packwatch::station_judge {

/// The car is left alone for this long at the end, and the link is mostly mended.
inline constexpr Millis quiet_end = 12_s;

/// Throws std::runtime_error for a car that is not like the shipped lithium ones.
judge::Story tell_car_story(const Profile& profile, std::uint32_t seed);

/// What the link and the crew do. Much of it is aimed at the moments that matter on this tape.
Script tell_ground_story(const Tape& tape, std::uint32_t seed);

}  // namespace packwatch::station_judge
