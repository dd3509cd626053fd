#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ground/view/banner_view.h"
#include "tests/station_judge/tape.h"

// The judge reads the screen as an operator does. This is all that it knows of the wording.

namespace packwatch::station_judge {

bool mentions(std::string_view text, std::string_view words);

/// Each "sensor 9" and "cell 17".
std::vector<Channel> channels_in(std::string_view text);
/// Each "46.0 °C" for a sensor, or each "4.121 V" for a cell.
std::vector<double> values_in(std::string_view text, Place place);
/// The text without its numbers.
std::string shape_of(std::string_view text);

bool speaks_of_a_trip(std::string_view text);
bool speaks_of_the_link(std::string_view text);
bool speaks_of_another_car(std::string_view text);

inline constexpr std::string_view do_not_restart = "DO NOT RESTART";
bool says_ok(const ground::BannerView& banner);
bool says_not_live(const ground::BannerView& banner);

}  // namespace packwatch::station_judge
