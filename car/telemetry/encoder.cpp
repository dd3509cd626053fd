#include "car/telemetry/encoder.h"

#include <protozero/basic_pbf_writer.hpp>

#include "car/telemetry/fields.h"
#include "car/telemetry/packet_buffer.h"

namespace packwatch::car {
namespace {

using Writer = protozero::basic_pbf_writer<PacketBuffer>;

/// Limits and segments, each of which takes up to 26 bytes.
constexpr std::size_t items_per_packet = 5;

/// An unsigned number, an enumerator or a flag. Zero is the default, and is not sent.
template <class T>
void put(Writer& message, std::uint32_t field, T value) {
  if (value != T{}) message.add_uint64(field, static_cast<std::uint64_t>(value));
}

template <class Q>
void put_if_valid(Writer& message, std::uint32_t field, Reading<Q> reading) {
  if (reading.valid()) message.add_sint32(field, reading.value().count);
}

/// The step from the last valid reading to this one.
template <class Q>
std::int32_t step_to(Reading<Q> reading, Q& last) {
  if (!reading.valid()) return 0;
  const Q step = reading.value() - last;
  last = reading.value();
  return step.count;
}

/// The readings from `from` on that fit in `room` bytes. Takes their size from `room`.
template <class Q, std::size_t N>
std::span<const Reading<Q>> fitting(const FixedList<Reading<Q>, N>& row, std::size_t from,
                                    int& room) {
  const std::span<const Reading<Q>> rest{row.begin() + std::min(from, row.size()), row.end()};
  const int validity_size = std::ranges::all_of(rest, &Reading<Q>::valid) ? 0 : 1;
  std::size_t count = 0;
  for (Q last; count < rest.size() && room > 0; ++count) {
    const std::uint32_t step = protozero::encode_zigzag32(step_to(rest[count], last));
    room -= protozero::length_of_varint(step) + validity_size;
  }
  return rest.first(count);
}

template <class Q>
void put_channels(Writer& message, std::uint32_t steps_field, std::uint32_t validity_field,
                  std::span<const Reading<Q>> readings) {
  {
    protozero::detail::packed_field_svarint<PacketBuffer, std::int32_t> steps{message, steps_field};
    Q last;
    for (const Reading<Q> reading : readings) steps.add_element(step_to(reading, last));
  }
  if (std::ranges::all_of(readings, &Reading<Q>::valid)) return;
  protozero::detail::packed_field_varint<PacketBuffer, std::uint32_t> list{message, validity_field};
  for (const Reading<Q> reading : readings) {
    list.add_element(static_cast<std::uint32_t>(reading.validity()));
  }
}

void put_status(Writer& message, const Status& status) {
  using F = fields::Snapshot;
  put(message, F::state, status.state);
  put(message, F::flags, status.flags.bits());
  put(message, F::latched, status.latched.bits());
  put(message, F::present, status.present.bits());
  put_if_valid(message, F::current_ma, status.current);
  put_if_valid(message, F::speed_dkmh, status.speed);
  if (status.charge.valid()) message.add_int32(F::charge_cpct, status.charge.value().count);
  if (status.state != State::closed) put_if_valid(message, F::bus_mv, status.bus);
}

template <class Q>
void put_located(Writer& message, std::uint32_t value_field, std::uint32_t channel_field,
                 const std::optional<Located<Q>>& extreme) {
  if (!extreme) return;
  message.add_sint32(value_field, extreme->value.count);
  put(message, channel_field, extreme->channel);
}

void put_summary(Writer& snapshot, const Summary& summary, bool with_pack) {
  using F = fields::Summary;
  Writer message{snapshot, fields::Snapshot::summary};
  put_located(message, F::lowest_cell_mv, F::lowest_cell, summary.lowest_cell);
  put_located(message, F::highest_cell_mv, F::highest_cell, summary.highest_cell);
  put_located(message, F::coldest_dc, F::coldest_sensor, summary.coldest);
  put_located(message, F::hottest_dc, F::hottest_sensor, summary.hottest);
  put_if_valid(message, F::least_current_ma, summary.least_current);
  put_if_valid(message, F::most_current_ma, summary.most_current);
  if (with_pack) put_if_valid(message, F::pack_mv, summary.pack);
}

void put_event(Writer& parent, std::uint32_t field, const Event& event, std::uint32_t boot_id) {
  using F = fields::Event;
  Writer message{parent, field};
  put(message, F::number, event.number);
  put(message, F::time_ms, event.time.count);
  put(message, F::kind, event.kind);
  put(message, F::fault, event.finding.fault);
  put(message, F::place, event.finding.place);
  put(message, F::channel, event.finding.channel);
  if (event.finding.value) message.add_sint32(F::value, *event.finding.value);
  if (event.finding.limit) message.add_sint32(F::limit, *event.finding.limit);
  put(message, F::reason, event.finding.reason);
  put(message, F::first, event.first);
  if (event.boot_id != boot_id) message.add_fixed32(F::boot_id, event.boot_id);
}

template <class Q>
void put_limit(Writer& description, const Limit<Q>& limit) {
  using F = fields::Limit;
  Writer message{description, fields::Description::limits};
  put(message, F::fault, limit.fault);
  put(message, F::place, limit.place);
  message.add_sint32(F::trip, limit.trip.count);
  message.add_sint32(F::warn, limit.warn.count);
  message.add_sint32(F::clear, limit.clear.count);
  put(message, F::deadline_ms, limit.deadline.count);
  put(message, F::passive, limit.passive);
}

void put_segment(Writer& description, const SegmentLayout& segment) {
  using F = fields::PackSegment;
  Writer message{description, fields::Description::segments};
  const auto length = std::ranges::find(segment.name, '\0') - segment.name.begin();
  if (length > 0)
    message.add_string(F::name, segment.name.data(), static_cast<std::size_t>(length));
  message.add_uint32(F::cells, segment.cells);  // Even 0, since protozero drops an empty message.
  put(message, F::sensors, segment.sensors);
}

}  // namespace

Encoder::Encoder(const Config& config, std::uint32_t boot_id, Millis live_interval)
    : config_(config), digest_(digest(config)), boot_id_(boot_id), live_interval_(live_interval) {}

template <class Rest>
Frame Encoder::packet(Millis time, Rest write_rest) {
  using F = fields::Packet;
  PacketBuffer buffer;
  Writer message{buffer};
  put(message, F::car_id, config_.car_id);
  message.add_fixed32(F::boot_id, boot_id_);
  put(message, F::sequence, sequence_++);
  put(message, F::time_ms, time.count);
  write_rest(message);
  return buffer.overflowed ? Frame{} : make_frame({buffer.bytes.data(), buffer.size});
}

template <class Body>
Frame Encoder::packet(Millis time, std::uint32_t body_field, Body write_body) {
  return packet(time, [&](Writer& message) {
    Writer body{message, body_field};
    write_body(body);
  });
}

SnapshotBody Encoder::snapshot_body(const Snapshot& snapshot, Origin origin, std::size_t& channel,
                                    int room, const Summary* summary) {
  using F = fields::Snapshot;
  const std::size_t total = snapshot.cells.size() + snapshot.sensors.size();
  const std::size_t cells_before = std::min(channel, snapshot.cells.size());
  const std::size_t sensors_before = channel - cells_before;
  const auto cells = fitting(snapshot.cells, cells_before, room);
  const auto sensors = fitting(snapshot.sensors, sensors_before, room);
  const std::size_t count = cells.size() + sensors.size();
  channel = channel + count < total ? channel + count : 0;

  PacketBuffer buffer;
  Writer message{buffer};
  put_status(message, snapshot.status);
  put_channels(message, F::cell_steps_mv, F::cell_validity, cells);
  put_channels(message, F::sensor_steps_dc, F::sensor_validity, sensors);
  put(message, F::origin, origin);
  if (!summary && cells_before == 0 && snapshot.bleeding.any()) {
    std::array<std::uint8_t, max_cells / 8> bits{};
    for (std::size_t i = 0; i < snapshot.cells.size(); ++i)
      bits[i / 8] |= static_cast<std::uint8_t>(snapshot.bleeding[i] ? 1U << i % 8 : 0);
    message.add_bytes(F::bleeding, reinterpret_cast<const char*>(bits.data()),
                      (snapshot.cells.size() + 7) / 8);
  }
  if (summary) put_summary(message, *summary, count < total);
  if (count < total) {
    Writer part{message, F::part};
    put(part, fields::Part::cells_before, cells_before);
    put(part, fields::Part::sensors_before, sensors_before);
    put(part, fields::Part::cells, snapshot.cells.size());
    put(part, fields::Part::sensors, snapshot.sensors.size());
  }
  SnapshotBody body;
  for (std::size_t i = 0; i < buffer.size; ++i) body.push_back(buffer.bytes[i]);
  return body;
}

Frame Encoder::snapshot(Millis time, Bytes body) {
  return packet(time, [&](Writer& message) {
    message.add_message(fields::Packet::snapshot, reinterpret_cast<const char*>(body.data()),
                        body.size());
  });
}

Frame Encoder::description(Millis now, std::size_t& item) {
  using F = fields::Description;
  const std::size_t from = item;
  const std::size_t to = from + items_per_packet;
  const std::size_t limits_before = std::min(from, config_.limits.size());
  item = to < config_.limits.size() + config_.segments.size() ? to : 0;

  return packet(now, fields::Packet::description, [&](Writer& message) {
    message.add_fixed64(F::digest, digest_);
    message.add_string(F::name, config_.name.begin(), config_.name.size());
    put(message, F::cells, config_.layout.cells);
    put(message, F::parallel, config_.layout.parallel);
    put(message, F::sensors, config_.layout.sensors);
    put(message, F::capacity_mah, config_.cell.capacity.count);
    put(message, F::charger_resets_under_voltage, config_.charger_reset.has_value());
    put(message, F::systems, systems_of(config_).bits());
    put(message, F::live_interval_ms, live_interval_.count);
    put(message, F::limit_count, config_.limits.size());
    put(message, F::limits_before, limits_before);
    put(message, F::segment_count, config_.segments.size());
    put(message, F::segments_before, from - limits_before);
    std::size_t index = 0;
    config_.limits.for_each([&](const auto& each) {
      if (index >= from && index < to) put_limit(message, each);
      ++index;
    });
    for (const SegmentLayout& each : config_.segments) {
      if (index >= from && index < to) put_segment(message, each);
      ++index;
    }
  });
}

Frame Encoder::events(Millis now, std::span<const Event> events) {
  return packet(now, fields::Packet::events, [&](Writer& message) {
    for (const Event& event : events) put_event(message, fields::Events::events, event, boot_id_);
  });
}

Frame Encoder::gauges(Millis time, const Gauges& gauges, Origin origin) {
  return packet(time, fields::Packet::gauges, [&](Writer& message) {
    put(message, fields::Gauges::origin, origin);
    for (const Gauge gauge : gauges.known()) {
      Writer value{message, fields::Gauges::values};
      put(value, fields::GaugeValue::gauge, gauge);
      value.add_sint32(fields::GaugeValue::value, *gauges.count(gauge));
    }
  });
}

Frame Encoder::latch(Millis now, const Event& first) {
  return packet(now, fields::Packet::latch, [&](Writer& message) {
    put_event(message, fields::Latch::first, first, boot_id_);
  });
}

}  // namespace packwatch::car
