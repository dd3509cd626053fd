#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <set>

#include "ground/sources/receiver/car_chooser.h"
#include "ground/sources/receiver/timeline.h"

namespace packwatch::ground {

/// Tells a reboot of our car from a twin: another car with the same car id. Only a boot that speaks
/// beside ours is surely a twin. An uptime longer than the silence before it is a reason for doubt,
/// but a link may have held data back for longer than can be seen.
class TwinFilter {
 public:
  struct Sinks {
    std::function<void(Arrival)> ours;
    std::function<void(const Packet&)> twins;
    TellOfCar tell;
  };

  TwinFilter(const Timeline& timeline, Sinks sinks)
      : timeline_(timeline), sinks_(std::move(sinks)) {}

  void start(bool is_recording);
  /// Passes it on, now or within a moment, unless it is a twin's.
  void hear(Arrival arrival, Millis live_interval);
  /// Passes on a new boot that nothing speaks against.
  void flush();

 private:
  struct Boot {
    explicit Boot(const Arrival& first);
    /// True if it is later than all before it.
    bool hear(const Arrival& arrival);
    /// Whether its time passes as the station's does, unlike a file's or a simulator's.
    bool keeps_time() const;
    /// How long its link was seen to hold its latest packet back.
    Millis lag() const;

    std::uint32_t id;
    std::optional<Millis> uptime;
    Millis first_uptime;
    // On the station's steady clock.
    Millis first_heard;
    Millis heard;                   ///< When its uptime last rose.
    std::optional<Millis> started;  ///< At the latest, since a link only ever delays.
    bool only_in_log = false;
    std::set<std::size_t> links;
    /// For each link that has carried it, the uptime of the boot before when it first did.
    std::map<std::size_t, Millis> met;
  };

  struct Newcomer {
    Boot boot;
    std::uint64_t serial = 0;
    std::deque<Arrival> held;
    std::optional<Millis> alone_from;  ///< Its uptime when ours last spoke.
    bool contested = false;            ///< Ours has spoken since it came.
    bool too_old = false;
  };

  /// What is known of the car that is followed.
  struct Known {
    std::optional<std::uint32_t> car_id;
    std::optional<Boot> ours;
    std::optional<Boot> former;
    std::map<std::uint32_t, Newcomer> newcomers;  ///< By boot id.
    std::uint64_t newcomers_seen = 0;
    std::set<std::uint32_t> twins;
    std::optional<Millis> twin_heard;
    bool told_of_twin = false;
    bool twin_may_have_rebooted = false;
  };

  void begin(const Arrival& first);
  void hear_ours(Arrival arrival);
  void check_restart();
  void hear_former(Arrival arrival);
  void hear_newcomer(Arrival arrival, Millis live_interval);
  bool ours_is_silent(const Newcomer& newcomer, Moment now, Millis live_interval) const;
  /// Follows the unopposed newcomers that came before `serial`, in their order.
  void follow_earlier(std::uint64_t serial);
  void doubt(const Newcomer& newcomer, Moment now);
  void follow(std::uint32_t boot_id);
  void ignore_held(Newcomer& newcomer) const;
  void mark_twin(const Boot& twin, const char* outcome);

  const Timeline& timeline_;
  Sinks sinks_;
  bool is_recording_ = false;
  Known known_;
};

}  // namespace packwatch::ground
