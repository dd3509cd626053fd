#include "car/protection/protection.h"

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
      store_corrupt_(boot.store_corrupt),
      limits_(config.limits, config.sensing),
      contactors_(config.switching),
      supervisor_({.precharge = config.switching.precharge.has_value(),
                   .charger_reset = config.charger_reset.has_value()},
                  boot.retained.latched, boot.retained.start_blocked),
      retained_(boot.retained) {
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

  verdict_.start_cycle();
  limits_.check(
      readings_, survey_,
      {.charging = charging(),
       .under_voltage_waived = supervisor_.reviving() && facts_.chargeable && !discharging,
       .first_scan_awaited = first_scan_awaited},
      elapsed, verdict_);
  contactors_.check_cutoff(inputs.cutoff, elapsed, verdict_);
  contactors_.check_feedback(supervisor_.command(), inputs.closed, elapsed, verdict_);
  facts_.bus_charged =
      contactors_.check_precharge(supervisor_.phase() == Supervisor::Phase::precharging,
                                  readings_.bus, cells.sum, elapsed, verdict_);
  if (store_corrupt_) verdict_.mark_due({Fault::latch_corrupt});
  store_corrupt_ = false;

  facts_.due = verdict_.due();
  facts_.reached = verdict_.reached();
  facts_.unclear = verdict_.unclear();
  facts_.ready = !first_scan_awaited && main_switch_.settled();
  facts_.motion = motion(readings_.speed, config_.sensing.moving_from);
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
  return {.close = supervisor_.command(),
          .lamp = alarm,
          .strobe = alarm && half_flashes % 2 == 0,
          .sleep = supervisor_.asleep()};
}

}  // namespace packwatch::car
