#include "ground/sources/receiver/decoder.h"

#include <fmt/core.h>
#include <google/protobuf/stubs/logging.h>
#include <google/protobuf/unknown_field_set.h>
#include <packwatch.pb.h>

#include <algorithm>
#include <cstdlib>

#include "ground/sources/receiver/wire_names.h"

namespace packwatch::ground {
namespace {

// Far beyond any real pack, and small enough that sums and differences cannot overflow.
constexpr std::int64_t largest_channel = 10'000'000;
constexpr std::int64_t largest_value = 100'000'000;
constexpr std::uint64_t latest_time = std::uint64_t{1} << 40;
constexpr std::int64_t most_limits = 256;
constexpr std::int64_t most_segments = max_cells;
constexpr std::int64_t largest_charge = 20'000;
constexpr int last_fault = 63;  ///< A FaultSet has no more bits.

using Numbers = google::protobuf::RepeatedField<int>;

/// Converts a message's fields, and notes each one that is out of bounds.
class Reader {
 public:
  Reader(std::uint32_t boot_id, Breaches& breaches) : boot_id_(boot_id), breaches_(breaches) {}

  /// libprotobuf takes a field of the wrong wire type for one from the future.
  template <class Message>
  void check_types(const Message& message) {
    static const google::protobuf::Reflection& reflection = *Message::GetReflection();
    const google::protobuf::UnknownFieldSet& unknown = reflection.GetUnknownFields(message);
    for (int i = 0; i < unknown.field_count(); ++i) {
      const auto* const field = Message::descriptor()->FindFieldByNumber(unknown.field(i).number());
      if (!field) continue;
      breaches_.push_back({Message::descriptor()->name() + "." + field->name(),
                           "has the wrong wire type, so it is left out",
                           fmt::format("Encode it as the .proto's {}", field->type_name())});
    }
  }

  std::optional<Millis> time(const char* field, std::uint64_t ms) {
    if (ms < latest_time) return Millis{static_cast<std::int64_t>(ms)};
    breaches_.push_back({field, fmt::format("is {}, which cannot be placed in the log", ms),
                         "Count milliseconds from the board's start"});
    return std::nullopt;
  }

  SnapshotPart snapshot(const wire::Snapshot& message, Millis time) {
    check_types(message);
    SnapshotPart part{{
        .time = time,
        .origin = number<Origin>("Snapshot.origin", message.origin()),
        .status = status(message),
        .cells = channels<Millivolts>("Snapshot.cell_steps_mv", message.cell_steps_mv()),
        .sensors = channels<Decicelsius>("Snapshot.sensor_steps_dc", message.sensor_steps_dc()),
        .bleeding = {message.bleeding().begin(), message.bleeding().end()},
    }};
    distrust("Snapshot.cell_validity", message.cell_validity(), part.snapshot.cells);
    distrust("Snapshot.sensor_validity", message.sensor_validity(), part.snapshot.sensors);
    if (message.has_summary()) part.snapshot.summary = summary(message.summary());
    part.has_part = message.has_part();
    if (part.has_part) check_types(message.part());
    part.cells_before = message.part().cells_before();
    part.sensors_before = message.part().sensors_before();
    part.cells = message.part().cells();
    part.sensors = message.part().sensors();
    return part;
  }

  DescriptionPart description(const wire::Description& m) {
    check_types(m);
    const Millis interval{m.live_interval_ms()};
    DescriptionPart part{
        .description = {.name = m.name(),
                        .digest = m.digest(),
                        .layout = {count("Description.cells", m.cells(), max_cells),
                                   count("Description.parallel", m.parallel(), UINT16_MAX),
                                   count("Description.sensors", m.sensors(), max_sensors)},
                        .capacity = {value("Description.capacity_mah", m.capacity_mah(), INT32_MAX)
                                         .value_or(0)},
                        .charger_resets_under_voltage = m.charger_resets_under_voltage(),
                        .systems = Systems::from_bits(m.systems()),
                        .live_interval =
                            interval == 0_ms ? 0_ms : std::clamp(interval, snapshot_period, 60_s)},
        .limits_before = count("Description.limits_before", m.limits_before(), most_limits),
        .limit_count = count("Description.limit_count", m.limit_count(), most_limits),
        .segments_before = count("Description.segments_before", m.segments_before(), most_segments),
        .segment_count = count("Description.segment_count", m.segment_count(), most_segments)};
    for (const wire::Limit& each : m.limits()) part.limits.push_back(limit(each));
    for (const wire::PackSegment& each : m.segments()) {
      check_types(each);
      part.segments.push_back({each.name(), count("PackSegment.cells", each.cells(), max_cells),
                               count("PackSegment.sensors", each.sensors(), max_sensors)});
    }
    return part;
  }

  GaugeReport gauges(const wire::Gauges& message, Millis time) {
    check_types(message);
    GaugeReport report{time, number<Origin>("Gauges.origin", message.origin())};
    for (const wire::GaugeValue& each : message.values()) {
      check_types(each);
      report.gauges.set_count(number<Gauge>("GaugeValue.gauge", each.gauge()), each.value());
    }
    return report;
  }

  Event event(const wire::Event& message, Millis sent) {
    check_types(message);
    Event event{.boot_id = message.has_boot_id() ? message.boot_id() : boot_id_,
                .number = message.number(),
                .time = time("Event.time_ms", message.time_ms()).value_or(sent),
                .kind = number<EventKind>("Event.kind", message.kind()),
                .finding = {.fault = number<Fault>("Event.fault", message.fault(), last_fault),
                            .place = number<Place>("Event.place", message.place()),
                            .channel = static_cast<std::uint16_t>(
                                value("Event.channel", message.channel(), UINT16_MAX).value_or(0)),
                            .reason = number<Reason>("Event.reason", message.reason())},
                .first = message.first()};
    if (message.has_value()) event.finding.value = value("Event.value", message.value());
    if (message.has_limit()) event.finding.limit = value("Event.limit", message.limit());
    return event;
  }

 private:
  /// Numbers that this version does not know are kept as they are, and `last` is one of those.
  template <class Enum>
  Enum number(const char* field, int sent, int last = UINT8_MAX) {
    if (sent >= 0 && sent <= last) return static_cast<Enum>(sent);
    breaches_.push_back({field, fmt::format("is {}, so it is shown as unknown", sent),
                         "Send one of the numbers in the .proto"});
    return static_cast<Enum>(last);
  }

  std::uint16_t count(const char* field, std::uint32_t sent, std::int64_t most) {
    if (sent <= most) return static_cast<std::uint16_t>(sent);
    breaches_.push_back({field, fmt::format("is {}, and the station has room for {}", sent, most),
                         "Send no more than that"});
    return static_cast<std::uint16_t>(most);
  }

  std::optional<std::int32_t> value(const char* field, std::int64_t sent,
                                    std::int64_t largest = largest_value) {
    if (std::abs(sent) <= largest) return static_cast<std::int32_t>(sent);
    breaches_.push_back({field, fmt::format("comes to {}, which cannot be and is left out", sent),
                         "Check its unit and its type in the .proto"});
    return std::nullopt;
  }

  template <class Q>
  Reading<Q> reading(const char* field, bool known, std::int64_t sent,
                     std::int64_t largest = largest_value) {
    const std::optional<std::int32_t> found = known ? value(field, sent, largest) : std::nullopt;
    return found ? Reading{Q{*found}} : Validity::missing;
  }

  template <class Q>
  std::optional<Located<Q>> located(const char* field, bool known, std::int64_t sent,
                                    std::uint32_t channel) {
    const Reading<Q> found = reading<Q>(field, known, sent);
    if (!found.valid()) return std::nullopt;
    return Located<Q>{found.value(), static_cast<std::uint16_t>(std::min(channel, 0xFFFFU))};
  }

  Summary summary(const wire::Summary& m) {
    check_types(m);
    return {
        located<Millivolts>("Summary.lowest_cell_mv", m.has_lowest_cell_mv(), m.lowest_cell_mv(),
                            m.lowest_cell()),
        located<Millivolts>("Summary.highest_cell_mv", m.has_highest_cell_mv(), m.highest_cell_mv(),
                            m.highest_cell()),
        located<Decicelsius>("Summary.coldest_dc", m.has_coldest_dc(), m.coldest_dc(),
                             m.coldest_sensor()),
        located<Decicelsius>("Summary.hottest_dc", m.has_hottest_dc(), m.hottest_dc(),
                             m.hottest_sensor()),
        reading<Milliamps>("Summary.least_current_ma", m.has_least_current_ma(),
                           m.least_current_ma()),
        reading<Milliamps>("Summary.most_current_ma", m.has_most_current_ma(), m.most_current_ma()),
        reading<Millivolts>("Summary.pack_mv", m.has_pack_mv(), m.pack_mv())};
  }

  Status status(const wire::Snapshot& m) {
    return {
        .state = number<State>("Snapshot.state", m.state()),
        .flags = Flags::from_bits(m.flags()),
        .latched = FaultSet::from_bits(m.latched()),
        .present = FaultSet::from_bits(m.present()),
        .current = reading<Milliamps>("Snapshot.current_ma", m.has_current_ma(), m.current_ma()),
        .speed = reading<Speed>("Snapshot.speed_dkmh", m.has_speed_dkmh(), m.speed_dkmh()),
        .bus = reading<Millivolts>("Snapshot.bus_mv", m.has_bus_mv(), m.bus_mv()),
        .charge = reading<Centipercent>("Snapshot.charge_cpct", m.has_charge_cpct(),
                                        m.charge_cpct(), largest_charge)};
  }

  PlainLimit limit(const wire::Limit& m) {
    check_types(m);
    const std::optional<std::int32_t> trip = value("Limit.trip", m.trip());
    // One of an unknown kind still counts towards the list, and is left out in the end.
    return {trip ? number<Fault>("Limit.fault", m.fault(), last_fault) : Fault{last_fault},
            number<Place>("Limit.place", m.place()),
            trip.value_or(0),
            value("Limit.warn", m.warn()).value_or(0),
            value("Limit.clear", m.clear()).value_or(0),
            Millis{m.deadline_ms()},
            m.passive()};
  }

  template <class Q>
  std::vector<Reading<Q>> channels(const char* field, const Numbers& steps) {
    std::vector<Reading<Q>> readings;
    readings.reserve(static_cast<std::size_t>(steps.size()));
    std::int64_t sum = 0;
    for (const int step : steps) {
      const std::optional<std::int32_t> found = value(field, sum += step, largest_channel);
      readings.push_back(found ? Reading{Q{*found}} : Validity::implausible);
    }
    return readings;
  }

  template <class Q>
  void distrust(const char* field, const Numbers& validity, std::vector<Reading<Q>>& row) {
    if (std::ranges::all_of(validity, [](int each) { return each == wire::VALIDITY_VALID; }))
      return;
    if (validity.size() != std::ssize(row)) {
      breaches_.push_back(
          {field,
           fmt::format("has {} items for {} steps, so none of those channels is trusted",
                       validity.size(), row.size()),
           "Send one item for each step"});
      return row.assign(row.size(), Validity::missing);
    }
    for (std::size_t i = 0; i < row.size(); ++i) {
      const auto doubt = number<Validity>(field, validity[static_cast<int>(i)]);
      if (doubt != Validity::valid) row[i] = doubt;
    }
  }

  std::uint32_t boot_id_;
  Breaches& breaches_;
};

bool parse(Bytes bytes, wire::Packet& message, Breaches& breaches) {
  const google::protobuf::LogSilencer quiet;  // It would complain of every packet.
  if (message.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) return true;
  const std::optional<std::string> mended = with_readable_names(bytes, breaches);
  return mended && message.ParseFromString(*mended);
}

}  // namespace

Decoder::Decoder() : message_(std::make_unique<wire::Packet>()) {}
Decoder::~Decoder() = default;

std::optional<Packet> Decoder::decode(Bytes bytes) {
  Packet packet;
  if (!parse(bytes, *message_, packet.breaches)) return std::nullopt;

  const wire::Packet& message = *message_;
  Reader reader{message.boot_id(), packet.breaches};
  reader.check_types(message);
  packet.car_id = message.car_id();
  packet.boot_id = message.boot_id();
  packet.sequence = message.sequence();
  const std::optional<Millis> time = reader.time("Packet.time_ms", message.time_ms());
  packet.time = time.value_or(0_ms);
  packet.has_time = time.has_value();

  if (message.has_snapshot()) packet.body = reader.snapshot(message.snapshot(), packet.time);
  if (message.has_description()) packet.body = reader.description(message.description());
  if (message.has_gauges()) packet.body = reader.gauges(message.gauges(), packet.time);
  if (message.has_latch()) packet.body = Latch{reader.event(message.latch().first(), packet.time)};
  if (message.has_events()) {
    auto& events = packet.body.emplace<std::vector<Event>>();
    for (const wire::Event& event : message.events().events())
      events.push_back(reader.event(event, packet.time));
  }
  return packet;
}

}  // namespace packwatch::ground
