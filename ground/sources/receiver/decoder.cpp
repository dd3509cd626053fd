#include "ground/sources/receiver/decoder.h"

#include <packwatch.pb.h>

#include <algorithm>
#include <cstdlib>

namespace packwatch::ground {
namespace {

// Far beyond any real pack, and small enough that sums and differences cannot overflow.
constexpr std::int64_t largest_channel = 10'000'000;
constexpr std::int64_t largest_value = 100'000'000;
constexpr std::uint64_t latest_time = std::uint64_t{1} << 40;
constexpr std::size_t most_limits = 256;

/// Converts a message's fields, and remembers whether any was out of bounds.
class Reader {
 public:
  explicit Reader(std::uint32_t boot_id) : boot_id_(boot_id) {}
  bool sound() const { return sound_; }

  Millis time(std::uint64_t ms) {
    require(ms < latest_time);
    return {static_cast<std::int64_t>(ms)};
  }

  SnapshotPart snapshot(const wire::Snapshot& message, Millis time) {
    SnapshotPart part{{
        .time = time,
        .origin = number<Origin>(message.origin()),
        .status = status(message),
        .cells = channels<Millivolts>(message.cell_steps_mv(), message.cell_validity()),
        .sensors = channels<Decicelsius>(message.sensor_steps_dc(), message.sensor_validity()),
        .bleeding = {message.bleeding().begin(), message.bleeding().end()},
    }};
    part.cells_before = message.part().cells_before();
    part.sensors_before = message.part().sensors_before();
    part.cells = message.has_part() ? message.part().cells() : part.snapshot.cells.size();
    part.sensors = message.has_part() ? message.part().sensors() : part.snapshot.sensors.size();
    if (message.has_summary()) part.snapshot.summary = summary(message.summary(), part);
    require(part.cells <= max_cells && part.sensors <= max_sensors);
    require(part.cells_before + part.snapshot.cells.size() <= part.cells);
    require(part.sensors_before + part.snapshot.sensors.size() <= part.sensors);
    return part;
  }

  DescriptionPart description(const wire::Description& message) {
    require(message.cells() <= max_cells && message.sensors() <= max_sensors);
    DescriptionPart part{
        .description = {.name = message.name(),
                        .digest = message.digest(),
                        .layout = {static_cast<std::uint16_t>(message.cells()),
                                   static_cast<std::uint16_t>(message.parallel()),
                                   static_cast<std::uint16_t>(message.sensors())},
                        .capacity = {static_cast<std::int32_t>(message.capacity_mah())},
                        .charger_resets_under_voltage = message.charger_resets_under_voltage(),
                        .systems = Systems::from_bits(message.systems()),
                        .live_interval =
                            std::clamp(Millis{message.live_interval_ms()}, snapshot_period, 60_s)},
        .limits_before = message.limits_before(),
        .limit_count = message.limit_count()};
    for (const wire::Limit& limit : message.limits()) {
      part.limits.push_back({fault(limit.fault()), number<Place>(limit.place()),
                             value(limit.trip()), value(limit.warn()), value(limit.clear()),
                             time(limit.deadline_ms()), limit.passive()});
    }
    require(part.limit_count <= most_limits);
    require(part.limits_before + part.limits.size() <= part.limit_count);
    return part;
  }

  GaugeReport gauges(const wire::Gauges& message, Millis time) {
    GaugeReport report{time, number<Origin>(message.origin())};
    for (const wire::GaugeValue& each : message.values()) {
      report.gauges.set_count(number<Gauge>(each.gauge()), each.value());
    }
    return report;
  }

  Event event(const wire::Event& message) {
    require(message.channel() <= UINT16_MAX);
    Event event{.boot_id = message.has_boot_id() ? message.boot_id() : boot_id_,
                .number = message.number(),
                .time = time(message.time_ms()),
                .kind = number<EventKind>(message.kind()),
                .finding = {.fault = fault(message.fault()),
                            .place = number<Place>(message.place()),
                            .channel = static_cast<std::uint16_t>(message.channel()),
                            .reason = number<Reason>(message.reason())},
                .first = message.first()};
    if (message.has_value()) event.finding.value = message.value();
    if (message.has_limit()) event.finding.limit = message.limit();
    return event;
  }

 private:
  void require(bool condition) { sound_ = sound_ && condition; }

  /// Numbers that this version does not know are kept as they are.
  template <class Enum>
  Enum number(int wire_value) {
    require(wire_value >= 0 && wire_value <= UINT8_MAX);
    return static_cast<Enum>(wire_value);
  }
  Fault fault(int wire_value) {
    require(wire_value < 64);
    return number<Fault>(wire_value);
  }
  std::int32_t value(std::int64_t count) {
    require(std::abs(count) <= largest_value);
    return static_cast<std::int32_t>(count);
  }
  template <class Q>
  Reading<Q> reading(bool known, std::int64_t count) {
    return known ? Reading{Q{value(count)}} : Validity::missing;
  }

  template <class Q>
  std::optional<Located<Q>> located(bool known, std::int64_t count, std::uint32_t channel,
                                    std::size_t channels) {
    if (!known) return std::nullopt;
    require(channel >= 1 && channel <= channels);
    return Located<Q>{{value(count)}, static_cast<std::uint16_t>(channel)};
  }

  Summary summary(const wire::Summary& m, const SnapshotPart& part) {
    require(m.has_lowest_cell_mv() == m.has_highest_cell_mv() &&
            m.has_coldest_dc() == m.has_hottest_dc());
    return {
        located<Millivolts>(m.has_lowest_cell_mv(), m.lowest_cell_mv(), m.lowest_cell(),
                            part.cells),
        located<Millivolts>(m.has_highest_cell_mv(), m.highest_cell_mv(), m.highest_cell(),
                            part.cells),
        located<Decicelsius>(m.has_coldest_dc(), m.coldest_dc(), m.coldest_sensor(), part.sensors),
        located<Decicelsius>(m.has_hottest_dc(), m.hottest_dc(), m.hottest_sensor(), part.sensors),
        reading<Milliamps>(m.has_least_current_ma(), m.least_current_ma()),
        reading<Milliamps>(m.has_most_current_ma(), m.most_current_ma()),
        reading<Millivolts>(m.has_pack_mv(), m.pack_mv())};
  }

  Status status(const wire::Snapshot& message) {
    return {.state = number<State>(message.state()),
            .flags = Flags::from_bits(message.flags()),
            .latched = FaultSet::from_bits(message.latched()),
            .present = FaultSet::from_bits(message.present()),
            .current = reading<Milliamps>(message.has_current_ma(), message.current_ma()),
            .speed = reading<Speed>(message.has_speed_dkmh(), message.speed_dkmh()),
            .bus = reading<Millivolts>(message.has_bus_mv(), message.bus_mv()),
            .charge = reading<Centipercent>(message.has_charge_cpct(), message.charge_cpct())};
  }

  template <class Q>
  std::vector<Reading<Q>> channels(const google::protobuf::RepeatedField<int>& steps,
                                   const google::protobuf::RepeatedField<int>& validity) {
    std::vector<Reading<Q>> readings;
    require(validity.empty() || validity.size() == steps.size());
    readings.reserve(static_cast<std::size_t>(steps.size()));
    std::int64_t count = 0;
    for (int i = 0; sound_ && i < steps.size(); ++i) {
      count += steps[i];
      require(std::abs(count) <= largest_channel);
      const Validity doubt = validity.empty() ? Validity::valid : number<Validity>(validity[i]);
      readings.push_back(doubt == Validity::valid ? Reading{Q{value(count)}} : doubt);
    }
    return readings;
  }

  std::uint32_t boot_id_;
  bool sound_ = true;
};

}  // namespace

Decoder::Decoder() : message_(std::make_unique<wire::Packet>()) {}
Decoder::~Decoder() = default;

std::optional<Packet> Decoder::decode(Bytes bytes) {
  const wire::Packet& message = *message_;
  if (!message_->ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) return std::nullopt;

  Reader reader{message.boot_id()};
  Packet packet{message.car_id(), message.boot_id(), message.sequence(),
                reader.time(message.time_ms())};
  if (message.has_snapshot()) packet.body = reader.snapshot(message.snapshot(), packet.time);
  if (message.has_description()) packet.body = reader.description(message.description());
  if (message.has_gauges()) packet.body = reader.gauges(message.gauges(), packet.time);
  if (message.has_latch()) packet.body = Latch{reader.event(message.latch().first())};
  if (message.has_events()) {
    auto& events = packet.body.emplace<std::vector<Event>>();
    for (const wire::Event& event : message.events().events())
      events.push_back(reader.event(event));
  }
  if (!reader.sound()) return std::nullopt;
  return packet;
}

}  // namespace packwatch::ground
