#include "car/protection/protection.h"

#include <algorithm>

namespace packwatch::car {
namespace {

Motion motion(Reading<Speed> speed, Speed moving_from) {
  if (!speed.valid()) return Motion::unknown;
  return speed.value().magnitude() >= moving_from ? Motion::moving : Motion::stopped;
}

// Time for a long chain of monitors to be addressed and read once. The contactors stay open.
constexpr Millis first_scan_allowed = 1_s;

}  // namespace

Protection::Protection(const Config& config, const Boot& boot)
    : config_(config),
      boot_id_(boot.id),
      limits_(config),
      contactors_(config.switching),
      supervisor_({.precharge = config.switching.precharge.has_value(),
                   .charger_reset = config.charger_reset.has_value()},
                  boot.retained.latched, boot.retained.start_blocked),
      retained_(boot.retained) {
  if (boot.store_corrupt) found_at_boot_.push_back({Fault::latch_corrupt});
  // The pack went unwatched for a while, so the car must not simply close again and drive on.
  if (boot.cause == Reason::watchdog || boot.cause == Reason::hard_fault) {
    found_at_boot_.push_back({.fault = Fault::processor_reset, .reason = boot.cause});
  }
  events_.add({.boot_id = boot_id_, .kind = EventKind::boot, .finding = {.reason = boot.cause}});
  for (const Fault fault : retained_.latched) {
    const bool first = fault == retained_.first.finding.fault;
    events_.add({.boot_id = boot_id_,
                 .kind = EventKind::still_latched,
                 .finding = first ? retained_.first.finding : Finding{fault},
                 .first = first});
  }
}

Outputs Protection::step(const Inputs& inputs, Millis now) {
  const Millis elapsed = now - last_step_;
  last_step_ = now;

  read_switches(inputs, elapsed);
  vet(config_, inputs, now, readings_);
  survey_ = readings_.survey();
  if (supervisor_.asleep()) {
    awake_since_ = now;
  } else {
    check(inputs, now, elapsed);
  }
  record(supervisor_.step(facts_), now);
  update_status(inputs);
  return outputs(now);
}

void Protection::read_switches(const Inputs& inputs, Millis elapsed) {
  button_.update(inputs.reset_button, elapsed);
  main_switch_.update(inputs.main_switch, elapsed);
  charger_.update(inputs.charger, elapsed);
  facts_.button = button_.level();
  facts_.main_switch = main_switch_.level();
  facts_.charger = charger_.level();
  facts_.closed = inputs.closed;
}

void Protection::check(const Inputs& inputs, Millis now, Millis elapsed) {
  const Extremes<Millivolts>& cells = survey_.cells;
  const bool first_scan_awaited =
      inputs.scanned_at < awake_since_ && now - awake_since_ < first_scan_allowed;
  if (const auto& reset = config_.charger_reset) {
    facts_.chargeable = cells.complete() && cells.lowest->value > reset->lowest_cell;
    facts_.sleep_due = now - last_event_ >= reset->sleep_after;
  }
  const bool discharging = survey_.current.value() <= -config_.sensing.charging_from;
  // Monitor chips trip until they are set up. And once anything is latched the backup is left
  // alone, since the press that clears the latch resets it too.
  const bool backup_tripped =
      inputs.backup_tripped && !first_scan_awaited && supervisor_.latched().empty();

  verdict_.start_cycle();
  limits_.check(
      readings_, survey_,
      {.charging = charging(),
       .under_voltage_waived = supervisor_.reviving() && facts_.chargeable && !discharging,
       .first_scan_awaited = first_scan_awaited,
       .backup_tripped = backup_tripped},
      elapsed, verdict_);
  contactors_.check_cutoff(inputs.cutoff, elapsed, verdict_);
  contactors_.check_feedback(supervisor_.command(), inputs.closed, elapsed, verdict_);
  facts_.bus_charged =
      contactors_.check_precharge(supervisor_.phase() == Supervisor::Phase::precharging,
                                  readings_.bus, cells.sum, elapsed, verdict_);
  if (config_.shutdown) {
    shutdown_.check(config_, inputs, readings_, survey_, supervisor_.latched(), elapsed, verdict_);
  }
  check_board(inputs, backup_tripped, elapsed);

  facts_.due = verdict_.due();
  facts_.reached = verdict_.reached();
  facts_.unclear = verdict_.unclear();
  facts_.ready = !first_scan_awaited && main_switch_.settled();
  facts_.motion = motion(readings_.speed, config_.sensing.moving_from);
}

void Protection::check_board(const Inputs& inputs, bool backup_tripped, Millis elapsed) {
  for (const Finding& finding : found_at_boot_) verdict_.mark_due(finding);
  found_at_boot_.clear();
  for (const BoardPart part : inputs.failed) {
    verdict_.mark_due({Fault::board_failure, Place::board, static_cast<std::uint16_t>(part)});
  }
  // The next scan gets the chance to name the cause.
  const Millis allowed =
      std::min(config_.sensing.scan_latency(), config_.switching.feedback_timeout / 2);
  verdict_.mark(backup_tripped, backup_.update(backup_tripped, elapsed, allowed),
                {Fault::backup_trip});
}

bool Protection::charging() const {
  return facts_.charger || survey_.current.value() >= config_.sensing.charging_from;
}

void Protection::record(const Happenings& happenings, Millis now) {
  for (const Happening& happening : happenings) {
    const bool trip = happening.kind == EventKind::trip;
    const Event& event = events_.add({
        .boot_id = boot_id_,
        .time = now,
        .kind = happening.kind,
        .finding = trip ? verdict_.finding(happening.fault)
                        : Finding{.fault = happening.fault, .reason = happening.reason},
        .first = trip && retained_.latched.empty(),
    });
    if (event.first) retained_.first = event;
    retained_.latched = supervisor_.latched();
    last_event_ = now;
  }
  if (retained_.latched.empty()) retained_.first = {};
  retained_.start_blocked = supervisor_.start_blocked();
}

void Protection::update_status(const Inputs& inputs) {
  Flags flags;
  flags.set(Flag::negative_closed, inputs.closed.has(Contactor::negative));
  flags.set(Flag::precharge_closed, inputs.closed.has(Contactor::precharge));
  flags.set(Flag::positive_closed, inputs.closed.has(Contactor::positive));
  flags.set(Flag::main_switch, facts_.main_switch);
  flags.set(Flag::stopped, facts_.motion == Motion::stopped);
  flags.set(Flag::charger, facts_.charger);
  flags.set(Flag::charging, charging());
  flags.set(Flag::button, inputs.reset_button);
  flags.set(Flag::cutoff, inputs.cutoff);
  flags.set(Flag::asleep, supervisor_.asleep());
  flags.set(Flag::driver_must_act, limits_.driver_must_act());
  status_ = {.state = supervisor_.state(),
             .flags = flags,
             .latched = supervisor_.latched(),
             .present = supervisor_.in_the_way(facts_),
             .current = readings_.current,
             .speed = readings_.speed,
             .bus = readings_.bus};
}

Outputs Protection::outputs(Millis now) const {
  const bool alarm = !supervisor_.latched().empty() && !supervisor_.asleep();
  const std::int64_t half_flashes = now.count * config_.switching.strobe_per_minute / 30'000;
  bool supplemental = true;
  for (const Fault fault : supervisor_.latched()) supplemental &= !is_supplemental(fault);
  return {.close = supervisor_.command(),
          .lamp = alarm || limits_.driver_must_act(),
          .strobe = alarm && half_flashes % 2 == 0,
          .healthy = supervisor_.latched().empty(),
          .supplemental = supplemental,
          .sleep = supervisor_.asleep()};
}

}  // namespace packwatch::car
