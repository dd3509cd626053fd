#include "tests/station_judge/words.h"

#include <algorithm>
#include <charconv>

#include "common/text/strings.h"
#include "tests/support/other_car.h"

namespace packwatch::station_judge {
namespace {

constexpr std::string_view numerals = "0123456789.-";

bool mentions_any(std::string_view text, std::initializer_list<std::string_view> phrases) {
  const std::string lower = lower_case(text);
  return std::ranges::any_of(phrases, [&](auto phrase) { return mentions(lower, phrase); });
}

}  // namespace

bool mentions(std::string_view text, std::string_view words) {
  return text.find(words) != std::string_view::npos;
}

std::vector<Channel> channels_in(std::string_view text) {
  const std::string lower = lower_case(text);
  std::vector<Channel> channels;
  for (const Place place : {Place::cell, Place::sensor}) {
    const std::string_view word = place == Place::cell ? "cell " : "sensor ";
    for (auto at = lower.find(word); at != std::string::npos; at = lower.find(word, at + 1)) {
      int number = 0;
      std::from_chars(lower.data() + at + word.size(), lower.data() + lower.size(), number);
      if (number > 0) channels.push_back({place, number});
    }
  }
  return channels;
}

std::vector<double> values_in(std::string_view text, Place place) {
  const std::string_view unit = place == Place::cell ? " V" : " °C";
  std::vector<double> values;
  for (auto at = text.find(unit); at != std::string_view::npos; at = text.find(unit, at + 1)) {
    const std::string_view before = text.substr(0, at);
    if (const auto value = parse_number(before.substr(before.find_last_not_of(numerals) + 1)))
      values.push_back(*value);
  }
  return values;
}

std::string shape_of(std::string_view text) {
  std::string shape;
  for (const char letter : text) {
    const bool in_number = shape.ends_with('#');
    const bool digit = letter >= '0' && letter <= '9';
    if (!in_number || (!digit && letter != '.')) shape += digit ? '#' : letter;
  }
  return shape;
}

bool speaks_of_a_trip(std::string_view text) { return mentions_any(text, {"trip"}); }

bool speaks_of_the_link(std::string_view text) {
  return mentions_any(text, {"link", "no data", "behind", " lag", "delay", " old", "not live"});
}

bool speaks_of_another_car(std::string_view text) {
  return mentions_any(text, {"other car", "different car", "second car",
                             "car " + std::to_string(test::OtherCar::car_id)});
}

bool says_ok(const ground::BannerView& banner) { return banner.title.starts_with("PACK OK"); }

bool says_not_live(const ground::BannerView& banner) {
  return banner.urgency == ground::Urgency::stale || mentions(banner.title, "LINK");
}

}  // namespace packwatch::station_judge
