#include "ground/sources/receiver/status_mender.h"

#include <algorithm>
#include <utility>

namespace packwatch::ground {
namespace {

constexpr Flags contactor_flags{Flag::negative_closed, Flag::precharge_closed,
                                Flag::positive_closed};
/// A Latch comes every second.
constexpr Millis latch_holds_for = 3500_ms;
/// Enough for a Latch to have had its turn on the thinnest link.
constexpr int snapshots_before_latch = 60;
/// Longer than a contactor that has dropped goes unnoticed.
constexpr Millis closed_shows_within = 1_s;
constexpr Milliamps usual_charging_from = 500_mA;
// The most that a profile allows for each.
constexpr Milliamps surely_charging = 50_A;
constexpr Speed surely_moving = 5_kmh;

bool has_untrusted(const auto& row) {
  return std::ranges::any_of(row, [](const auto& reading) {
    return !reading.valid() && reading.validity() != Validity::missing;
  });
}

void drop_no_fault(const char* field, FaultSet& faults, Breaches& breaches) {
  if (!faults.has(Fault::none)) return;
  breaches.push_back({field, "has bit 0 set, which is no fault, so its other bits may be wrong too",
                      "Set bit n for Fault n: 2 for FAULT_OVER_VOLTAGE"});
  faults.remove(Fault::none);
}

}  // namespace

void StatusMender::hear(const Event& event, std::uint64_t gaps) {
  if (event.kind == EventKind::cleared && event.time >= latch_.from) latch_.ended = event.time;
  if (event.kind != EventKind::trip && event.kind != EventKind::still_latched) return;
  if (event.first && event.time > latch_.last) latch_.faults = {};
  tell(event.finding.fault, event.time, gaps);
}

void StatusMender::hear_latch(Fault first, Millis sent, std::uint64_t gaps) {
  tell(first, sent, gaps);
  latch_.by_latch = first;
}

void StatusMender::tell(Fault fault, Millis time, std::uint64_t gaps) {
  if (time < latch_.ended || (time < latch_.from && !latch_.by_latch)) return;
  if (latch_.ended || latch_.faults.empty()) latch_ = {.from = time};
  if (fault != Fault::none) latch_.faults.add(fault);
  if (time < latch_.last) return;
  latch_.last = time;
  latch_.gaps = gaps;
}

void StatusMender::mend(Snapshot& snapshot, const Description* car, std::uint64_t gaps,
                        Breaches& breaches) {
  Status& status = snapshot.status;
  const bool shows_a_latch = status.state == State::fault || !status.latched.empty();
  drop_no_fault("Snapshot.latched", status.latched, breaches);
  drop_no_fault("Snapshot.present", status.present, breaches);
  shows_latches_ = shows_latches_ || shows_a_latch;
  sets_present_ = sets_present_ || !status.present.empty();
  terse_ = terse_ || (status.state == State::fault) == status.latched.empty();

  mend_flags(status, snapshot.time, breaches);  // First, while the state still tells of contactors.
  if (shows_a_latch) status.state = State::fault;
  if (status.latched.empty()) mend_latched(snapshot, gaps, breaches);
  check_latched(snapshot, gaps, breaches);
  if (!status.latched.empty() && !sets_present_) mend_present(snapshot, car);
  if (snapshot.origin == Origin::live) expect_latch(snapshot, gaps, breaches);
}

void StatusMender::mend_latched(Snapshot& snapshot, std::uint64_t gaps, Breaches& breaches) {
  Status& status = snapshot.status;
  const bool told = !latch_.faults.empty() && !(latch_.ended && *latch_.ended < snapshot.time);
  if (status.state == State::fault) {
    status.latched = told ? latch_.faults : FaultSet{unnamed_fault};
    return;
  }
  if (!told || latch_.ended || snapshot.time < latch_.from) return;
  const bool live = snapshot.origin == Origin::live;
  if (snapshot.time == latch_.from) {
    // It may have been measured just before the trip, so it proves no mistake. Nor is it a clear.
    if (live && !shows_latches_ && status.state == State::open) show_latch(status);
    return;
  }

  // Otherwise the event that cleared it may have been lost.
  const bool still_holds = !shows_latches_ && (hides_latches_ || gaps == latch_.gaps) &&
                           snapshot.time - latch_.last <= latch_holds_for &&
                           (hides_latches_ || live || snapshot.time > latch_.last);
  if (!still_holds) {
    if (live && snapshot.time > latch_.last) latch_.ended = latch_.last;
    return;
  }
  hides_latches_ = terse_ = true;
  breaches.push_back({"Snapshot.state",
                      "is not FAULT after a trip, so the fault is shown until its Latch stops",
                      "Send STATE_FAULT for as long as a fault is latched"});
  show_latch(status);
}

void StatusMender::show_latch(Status& status) const {
  status.state = State::fault;
  status.latched = latch_.faults;
}

void StatusMender::check_latched(Snapshot& snapshot, std::uint64_t gaps, Breaches& breaches) const {
  FaultSet& latched = snapshot.status.latched;
  const bool still_holds = !latch_.ended && gaps == latch_.gaps && snapshot.time > latch_.last;
  if (!latch_.by_latch || latch_.by_latch == unnamed_fault || !still_holds || latched.empty() ||
      latched.has(*latch_.by_latch))
    return;
  breaches.push_back({"Snapshot.latched",
                      "lacks the fault of the Latch, so its other bits may be wrong",
                      "Set bit n for Fault n: 2 for FAULT_OVER_VOLTAGE"});
  latched.add(*latch_.by_latch);
}

void StatusMender::expect_latch(const Snapshot& live, std::uint64_t gaps, Breaches& breaches) {
  const bool unbroken = std::exchange(unexplained_gaps_, gaps) == gaps;
  const bool unexplained = !live.status.latched.empty() && (!latch_.by_latch || latch_.ended);
  unexplained_ = unexplained && unbroken ? unexplained_ + 1 : 0;
  if (unexplained_ != snapshots_before_latch) return;
  breaches.push_back({"Packet.latch",
                      "does not come while a fault is latched, so a station that missed the trip "
                      "starts no checklist",
                      "Send a Latch every second until the fault is cleared"});
}

void StatusMender::mend_flags(Status& status, Millis time, Breaches& breaches) {
  Flags& flags = status.flags;
  flags_seen_ = flags_seen_ | flags;
  const bool reports_contactors = !(flags_seen_ & contactor_flags).empty();
  if (status.state != State::closed) {
    closed_without_flags_from_.reset();
  } else if (!reports_contactors) {
    closed_without_flags_from_ = closed_without_flags_from_.value_or(time);
    terse_ =
        terse_ || flags_seen_.empty() || time - *closed_without_flags_from_ >= closed_shows_within;
  }

  // A sleeping board keeps its last verdict.
  if (status.speed.valid() && !flags.has(Flag::asleep)) {
    if (status.speed.value() == Speed{} && !flags_seen_.has(Flag::stopped)) {
      flags.add(Flag::stopped);
      terse_ = true;
    } else if (status.speed.value().magnitude() > surely_moving && flags.has(Flag::stopped)) {
      breaches.push_back({"Snapshot.flags", "has FLAG_STOPPED at speed, and the speed is believed",
                          "Set bit n for Flag n, and FLAG_STOPPED only while the car stands"});
      flags.remove(Flag::stopped);
    }
  }

  const Milliamps charging = terse_ ? usual_charging_from : surely_charging;
  if (!flags_seen_.has(Flag::charging) &&
      (flags.has(Flag::charger) || status.current.value() >= charging))
    flags.add(Flag::charging);

  if (reports_contactors || !terse_) return;
  if (status.state == State::closed) {
    flags = flags | Flags{Flag::negative_closed, Flag::positive_closed};
  } else if (status.state != State::open && status.state != State::starting) {
    flags.add(Flag::contactors_unknown);
  }
}

void StatusMender::mend_present(Snapshot& snapshot, const Description* car) const {
  Status& status = snapshot.status;
  if (terse_ && status.latched.has(Fault::sensor_lost) &&
      (has_untrusted(snapshot.cells) || has_untrusted(snapshot.sensors)))
    status.present.add(Fault::sensor_lost);
  if (!car || snapshot.origin == Origin::history) return;

  const Survey survey = snapshot.survey();
  car->limits.for_each([&](const auto& limit) {
    const auto worst = observe(limit, survey).worst;
    if (!worst || limit.passive || !status.latched.has(limit.fault)) return;
    const bool waived = limit.fault == Fault::under_voltage && car->charger_resets_under_voltage &&
                        status.flags.has(Flag::charger);
    // A current sensor at rest reads a little either side of a clear at 0 A.
    const bool has_clear = limit.place != Place::current_sensor || limit.clear.count != 0;
    const bool unclear = terse_ && has_clear && !limit.cleared_by(worst->value);
    if (!waived && (unclear || limit.reached_by(worst->value))) status.present.add(limit.fault);
  });
}

}  // namespace packwatch::ground
