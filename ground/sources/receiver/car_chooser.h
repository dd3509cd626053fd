#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "ground/sources/receiver/packet.h"

namespace packwatch::ground {

/// What to do on a live link when the log's own car is silent, and another speaks.
enum class Loyalty : std::uint8_t {
  keeps,    ///< Waits for its own.
  moves,    ///< Follows the other, as someone has asked.
  returns,  ///< Follows the other, until its own speaks again.
};

struct CarChoice {
  std::optional<std::uint32_t> only_car;
  Loyalty loyalty = Loyalty::moves;
};

struct OtherCar {
  std::string name;
  std::uint64_t packets = 0;
  bool twin = false;  ///< It has the id of the car that is followed.
};

/// Tells people of another car.
using TellOfCar = std::function<void(const std::string& words)>;

/// What to say when a log goes on with a pack of another size. Nothing if the two may be one.
std::optional<std::string> change_of_pack(Layout before, Layout now);

/// Chooses the car id to follow, and says so whenever that is not the log's own.
class CarChooser {
 public:
  explicit CarChooser(TellOfCar tell) : tell_(std::move(tell)) {}

  /// `own` is the car that the log ends with, if it has one.
  void start(std::optional<std::uint32_t> own, CarChoice choice, bool is_recording);
  bool follows(Arrival& arrival);
  std::optional<std::uint32_t> followed() const { return followed_; }
  void name(std::uint32_t car_id, const std::string& name);

 private:
  void note_ignored(std::uint32_t car_id);
  bool may_leave_own(Moment now);
  std::string title(std::uint32_t car_id) const;

  TellOfCar tell_;
  std::map<std::uint32_t, std::string> names_;
  std::optional<std::uint32_t> own_;
  CarChoice choice_;
  bool is_recording_ = false;
  std::optional<std::uint32_t> followed_;
  std::optional<Millis> first_heard_;
  std::set<std::uint32_t> noted_;  ///< Those that the log says are not recorded.
};

}  // namespace packwatch::ground
