#pragma once

#include <bit>
#include <type_traits>

#include "common/config.h"

// Every field of a Config, listed once, as a row of 32-bit words. Whatever is given the words can
// read them, write them or hash them.

namespace packwatch {

/// `Word` is called with each std::int32_t& in turn, and may change it.
template <class Word>
class ConfigFields {
 public:
  explicit constexpr ConfigFields(Word word) : word_(word) {}

  /// What decides when the car trips and clears.
  constexpr void protective(Config& c) {
    Sensing& s = c.sensing;
    Hardware& h = c.hardware;
    each(c.layout.cells, c.layout.parallel, c.layout.sensors);
    each(s.scan_period, s.lost_deadline, s.charging_from, s.moving_from, s.plausible_cell,
         s.plausible_temperature);
    each(c.limits.voltage, c.limits.current, c.limits.temperature);
    each(c.switching.precharge, c.switching.feedback_timeout, c.switching.strobe_per_minute);
    each(c.charger_reset, c.supplemental, c.shutdown);
    each(h.monitor, h.devices, h.thermistor_ohm, h.thermistor_beta, h.current_range, h.bus_range,
         h.speed, h.wheel_mm_per_pulse, h.wavesculptor_id);
  }

  /// Protective too, but each gives words only where the profile sets it, so that a profile from
  /// before the key existed keeps its digest. A block holds these with the rest.
  constexpr void protective_if_given(Config& c) {
    std::int32_t number = 0;
    optional_keys(c, [&](auto& field) {
      ++number;
      if (field) each(number, *field);
    });
    // No trip depends on this, but an event's rules do.
    std::int32_t ban_on_balancing = -1;
    if (c.balancing && c.balancing->needs_closed_circuit) one(ban_on_balancing);
  }

  constexpr void the_rest(Config& c) {
    optional_keys(c, [this](auto& field) { one(field); });
    each(c.name, c.car_id, c.link_bytes_per_second);
    each(c.cell.capacity, c.cell.resistance_micro_ohm, c.cell.rest_voltage);
    each(c.hardware.display_id, c.hardware.telemetry_id, c.hardware.can_bit_rate,
         c.hardware.radio_baud, c.hardware.limits_id);
    each(c.model, c.charger, c.balancing, c.fan);
    const auto warnings = [this](auto& limits) {
      for (auto& limit : limits) one(limit.warn);
    };
    warnings(c.limits.voltage);
    warnings(c.limits.current);
    warnings(c.limits.temperature);
    one(c.segments);  // Last, where a block from before they existed has zeros.
  }

 private:
  /// A key's place in this list is part of the digest, so a new one goes at the end.
  template <class Visitor>
  static constexpr void optional_keys(Config& c, Visitor visit) {
    visit(c.floors.cell);
    visit(c.floors.supplemental);
    visit(c.hardware.zero_error);
    visit(c.hardware.lead_filter_nf);
    visit(c.hardware.thermistor_top_ohm);
    visit(c.hardware.thermistor_bottom_ohm);
  }

  template <class... Fields>
  constexpr void each(Fields&... fields) {
    (one(fields), ...);
  }

  template <class T>
  constexpr void one(T& number) {
    static_assert(std::is_integral_v<T> || std::is_enum_v<T>);
    auto word = static_cast<std::int32_t>(number);  // NOLINT(bugprone-signed-char-misuse)
    word_(word);
    number = static_cast<T>(word);
  }
  template <const Unit& U, class Rep>
  constexpr void one(Quantity<U, Rep>& quantity) {
    one(quantity.count);
  }
  template <class T>
  constexpr void one(std::optional<T>& maybe) {
    bool present = maybe.has_value();
    one(present);
    if (present) one(maybe ? *maybe : maybe.emplace(T{}));
  }
  template <class T, std::size_t N>
  constexpr void one(std::array<T, N>& items) {
    for (T& item : items) one(item);
  }
  template <class T, std::size_t N>
  constexpr void one(FixedList<T, N>& items) {
    std::size_t size = items.size();
    one(size);
    while (items.size() < size && items.push_back({})) {
    }
    for (T& item : items) one(item);
  }
  template <class Q>
  constexpr void one(Range<Q>& range) {
    each(range.low, range.high);
  }
  template <class Q>
  constexpr void one(Limit<Q>& l) {
    each(l.fault, l.place, l.trip, l.clear, l.deadline, l.passive);
  }
  constexpr void one(FittedModel& m) { each(m.rest_voltage, m.temperatures, m.micro_ohms); }
  constexpr void one(ChargerSettings& c) { each(c.kind, c.current, c.full_cell, c.end_current); }
  constexpr void one(BalancingSettings& b) {
    each(b.from, b.within, b.bleed_current, b.hottest, b.needs_closed_circuit);
  }
  constexpr void one(SegmentLayout& s) {
    auto name = std::bit_cast<std::array<std::int32_t, sizeof s.name / 4>>(s.name);
    each(name, s.cells, s.sensors);
    s.name = std::bit_cast<decltype(s.name)>(name);
  }
  constexpr void one(FanSettings& f) { each(f.on, f.off); }
  constexpr void one(Precharge& p) { each(p.percent, p.timeout); }
  constexpr void one(ChargerReset& r) { each(r.lowest_cell, r.sleep_after); }
  constexpr void one(Supplemental& s) { each(s.nominal, s.current_range); }
  constexpr void one(ShutdownRules& r) {
    each(r.least_insulation, r.light_above, r.safe_bus, r.discharge_within, r.brake_watts,
         r.brake_within);
  }

  Word word_;
};

}  // namespace packwatch
