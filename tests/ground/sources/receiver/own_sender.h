// A team's own firmware, written from docs/protocol.md and proto/packwatch.proto. It includes
// nothing of the project's, so it sends what those two say and not what our code assumes.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace packwatch::test::own {

using Octets = std::vector<std::uint8_t>;

/// A protobuf message, by field number. Setting a field again replaces it.
class Message {
 public:
  Message& number(int field, std::uint64_t value);
  Message& sint(int field, std::int32_t value);
  Message& fixed(int field, std::uint64_t value, int bytes);
  Message& text(int field, const std::string& value);
  Message& packed(int field, const std::vector<std::uint64_t>& values);
  /// The first value, and then the step to each later one.
  Message& steps(int field, const std::vector<std::int32_t>& values);
  Message& messages(int field, const std::vector<Message>& values);
  Message& message(int field, const Message& value) { return messages(field, {value}); }
  Message& without(int field);

  Octets octets() const;

 private:
  std::map<int, Octets> fields_;  ///< Each with its tag.
};

// The numbers of the .proto's fields and enumerators.
// clang-format off
namespace packet { enum { car_id = 1, boot_id, sequence, time_ms, snapshot, description, events, latch, gauges }; }
namespace snapshot { enum { state = 1, flags, latched, present, current_ma, speed_dkmh, charge_cpct, bus_mv, cell_steps_mv, sensor_steps_dc, cell_validity, sensor_validity, part, origin, bleeding, summary }; }
namespace part { enum { cells_before = 1, sensors_before, cells, sensors }; }
namespace description { enum { digest = 1, name, cells, parallel, sensors, capacity_mah, charger_resets_under_voltage, limit_count, limits_before, limits, systems, live_interval_ms, segment_count, segments_before, segments }; }
namespace segment { enum { name = 1, cells, sensors }; }
namespace limit { enum { fault = 1, place, trip, warn, clear, deadline_ms, passive }; }
namespace event { enum { number = 1, time_ms, kind, fault, place, channel, value, limit, reason, first, boot_id }; }
namespace state { enum { unknown, starting, open, closing, closed, fault }; }
namespace flag { enum { negative_closed, precharge_closed, positive_closed, main_switch, stopped, charger, charging }; }
namespace fault { enum { none, over_voltage, under_voltage, over_current_charge, over_current_discharge, over_temperature_charge, over_temperature_discharge, under_temperature_charge, under_temperature_discharge, sensor_lost }; }
namespace place { enum { none, cell, string, sensor, current_sensor }; }
namespace kind { enum { none, boot, closed, opened, trip, clear_refused, cleared, still_latched }; }
// clang-format on

/// CRC, COBS, and a zero byte before and after.
Octets frame(Octets packet);

class Sender {
 public:
  std::uint32_t car_id = 1;
  std::uint32_t boot_id = 0x12345678;
  std::uint32_t sequence = 1;  ///< Of the next packet.
  std::uint64_t time_ms = 0;

  /// The next packet, with `body` in that field.
  Message packet(int field, const Message& body);
  void reboot(std::uint32_t new_boot_id);
  /// The data of the CAN frames that carry `frame`.
  std::vector<Octets> can_pieces(const Octets& frame);

 private:
  std::uint8_t can_count_ = 0;
};

}  // namespace packwatch::test::own
