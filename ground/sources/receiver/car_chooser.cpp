#include "ground/sources/receiver/car_chooser.h"

#include <fmt/core.h>

#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

constexpr Millis own_car_speaks_within = 3_s;
constexpr std::size_t most_names = 64;

}  // namespace

void CarChooser::start(std::optional<std::uint32_t> own, CarChoice choice, bool is_recording) {
  own_ = own;
  choice_ = choice;
  is_recording_ = is_recording;
  followed_.reset();
  first_heard_.reset();
}

bool CarChooser::follows(Arrival& arrival) {
  const std::uint32_t car = arrival.packet.car_id;
  if (const auto* part = std::get_if<DescriptionPart>(&arrival.packet.body))
    name(car, part->description.name);
  if (car == followed_) return true;
  if (choice_.only_car && car != choice_.only_car) return false;

  if (followed_) {
    if (car != own_ || choice_.loyalty != Loyalty::returns || is_recording_ ||
        !arrival.packet.tells_uptime())
      return false;
    tell_(fmt::format("This log's own {} is back, and is recorded again in place of {}.",
                      title(car), title(*followed_)));
    arrival.resumes = true;
  } else if (own_ && car != own_) {
    if (!may_leave_own(arrival.now)) return false;
    tell_(fmt::format(
        "This log is of {}, but from here on it holds {}. Give each car a log of its own.",
        title(*own_), title(car)));
  }
  followed_ = car;
  return true;
}

void CarChooser::name(std::uint32_t car_id, const std::string& name) {
  if (name.empty() || (names_.size() >= most_names && car_id != followed_)) return;
  names_[car_id] = name;
}

bool CarChooser::may_leave_own(Moment now) {
  if (choice_.only_car || is_recording_) return true;
  first_heard_ = first_heard_.value_or(now.steady);
  return choice_.loyalty != Loyalty::keeps && now.steady - *first_heard_ >= own_car_speaks_within;
}

std::string CarChooser::title(std::uint32_t car_id) const {
  const auto name = names_.find(car_id);
  return fmt::format("car {}", car_id) +
         (name == names_.end() ? "" : " (" + in_quotes(name->second) + ")");
}

}  // namespace packwatch::ground
