#pragma once

#include <functional>
#include <memory>
#include <string>

#include "db/writer.h"
#include "ground/sources/receiver/receiver.h"
#include "ground/station/intake.h"

namespace packwatch::ground {

struct BusFrame;
class MappedBus;
struct PackMap;

/// Links in, a log and conclusions out. It has no screen, no event
/// loop and no clock, and knows no rule by name.
class Station final {
 public:
  struct Options {
    std::string log_path;
    RuleSettings rules;
    std::optional<std::uint32_t> only_car;
  };

  /// Carries on from whatever the log already holds. Throws InputError.
  explicit Station(const Options& options);
  ~Station();

  void start_links(const std::vector<std::string>& names, bool is_recording);
  /// Until the next start_links(). Throws InputError.
  void read_bus_through(const PackMap& map);
  void pass_on_to(Intake::Taps taps) { intake_.pass_on_to(std::move(taps)); }
  void tell_alarms_to(std::function<void(const RaisedAlarm&)> hearer) {
    rules_.tell_alarms_to(std::move(hearer));
  }

  void receive(const BusFrame& frame, Moment now);
  void receive(Bytes bytes, Moment now, std::size_t link = 0);
  /// Call several times a second: silence is news too.
  void tick(Moment now);
  /// Writes everything out. Throws std::runtime_error if the log could not take it.
  void finish();

  // What people do is on the disk before these return.
  Objection acknowledge(const std::string& person, Moment now);
  /// Lets `act` work on a rule that is up to date, and raises any alarm that follows.
  template <class R>
  Objection work(Moment now, const std::function<Objection(R&)>& act) {
    rules_.set_time(now);
    return rules_.work([&] { return act(rules_.rule<R>()); });
  }
  /// False if the disk has yet to take it.
  bool add_note(const Note& note);
  bool sync() { return rules_.save(); }

  template <class R>
  R& rule() {
    return rules_.rule<R>();
  }
  template <class R>
  const R& rule() const {
    return rules_.rule<R>();
  }
  const LivePack& pack() const { return rules_.pack(); }
  const AlarmBoard& alarms() const { return rules_.alarms(); }
  std::vector<Condition> conditions(Moment now) const { return rules_.conditions(now); }

  const std::string& log_path() const { return log_path_; }
  /// Why nothing is being recorded; empty while all is well.
  std::string log_failure() const { return writer_.failure(); }
  /// Whether something that a person did has yet to reach a slow disk.
  bool log_is_behind() const { return writer_.is_behind(); }

  const LinkCounts& counts() const { return receiver_.counts(); }
  const Receiver& receiver() const { return receiver_; }
  /// Null without a map.
  const MappedBus* bus() const { return bus_.get(); }

 private:
  void report_links();

  std::string log_path_;
  std::optional<std::uint32_t> only_car_;
  Millis links_reported_at_;

  db::Writer writer_;  ///< First: it creates the log that the others start from.
  Intake intake_;
  RuleList& rules_ = intake_.rules();
  Receiver receiver_;
  std::unique_ptr<MappedBus> bus_;
};

}  // namespace packwatch::ground
