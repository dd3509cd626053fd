#include "ground/sources/receiver/car_chooser.h"

#include <fmt/core.h>

#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

constexpr Millis own_car_speaks_within = 3_s;
constexpr std::size_t most_names = 64;
constexpr std::size_t most_noted = 8;

std::string size_of(Layout pack) {
  return counted(pack.cells, "cell") + " and " + counted(pack.sensors, "sensor");
}

}  // namespace

std::optional<std::string> change_of_pack(Layout before, Layout now) {
  if (before.cells == 0 || now.cells == 0 ||
      (before.cells == now.cells && before.sensors == now.sensors))
    return std::nullopt;
  return fmt::format(
      "This log is of a pack with {}, but from here on it holds one with {}. If that is another "
      "car, give each a log of its own.",
      size_of(before), size_of(now));
}

void CarChooser::start(std::optional<std::uint32_t> own, CarChoice choice, bool is_recording) {
  own_ = own;
  choice_ = choice;
  is_recording_ = is_recording;
  followed_.reset();
  first_heard_.reset();
  noted_.clear();
}

bool CarChooser::follows(Arrival& arrival) {
  const std::uint32_t car = arrival.packet.car_id;
  if (const auto* part = std::get_if<DescriptionPart>(&arrival.packet.body))
    name(car, part->description.name);
  if (car == followed_) return true;
  if (choice_.only_car && car != choice_.only_car) return false;

  if (followed_) {
    if (choice_.loyalty != Loyalty::returns) return false;
    if (car != own_ || is_recording_) {
      note_ignored(car);
      return false;
    }
    if (!arrival.packet.tells_uptime()) return false;
    noted_.insert(*followed_);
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

// A recorder has no status bar to name it in.
void CarChooser::note_ignored(std::uint32_t car_id) {
  if (noted_.size() >= most_noted || !noted_.insert(car_id).second) return;
  tell_(
      fmt::format("This log holds {}, and leaves out {}, which was heard too. Record that one to "
                  "a log of its own, with --car {}.",
                  title(*followed_), title(car_id), car_id));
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
