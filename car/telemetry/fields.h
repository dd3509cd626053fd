#pragma once

#include <cstdint>

// The field numbers of proto/packwatch.proto. Tests decode every packet with libprotobuf, which
// keeps the two in step.

namespace packwatch::car::fields {

struct Packet {
  enum : std::uint32_t {
    car_id = 1,
    boot_id,
    sequence,
    time_ms,
    snapshot,
    description,
    events,
    latch,
    gauges,
  };
};

struct Snapshot {
  enum : std::uint32_t {
    state = 1,
    flags,
    latched,
    present,
    current_ma,
    speed_dkmh,
    charge_cpct,
    bus_mv,
    cell_steps_mv,
    sensor_steps_dc,
    cell_validity,
    sensor_validity,
    part,
    origin,
    bleeding,
    summary,
  };
};

struct Summary {
  enum : std::uint32_t {
    lowest_cell_mv = 1,
    lowest_cell,
    highest_cell_mv,
    highest_cell,
    coldest_dc,
    coldest_sensor,
    hottest_dc,
    hottest_sensor,
    least_current_ma,
    most_current_ma,
    pack_mv,
  };
};

struct Part {
  enum : std::uint32_t { cells_before = 1, sensors_before, cells, sensors };
};

struct Description {
  enum : std::uint32_t {
    digest = 1,
    name,
    cells,
    parallel,
    sensors,
    capacity_mah,
    charger_resets_under_voltage,
    limit_count,
    limits_before,
    limits,
    systems,
    live_interval_ms,
    segment_count,
    segments_before,
    segments,
  };
};

struct PackSegment {
  enum : std::uint32_t { name = 1, cells, sensors };
};

struct Limit {
  enum : std::uint32_t { fault = 1, place, trip, warn, clear, deadline_ms, passive };
};

struct Gauges {
  enum : std::uint32_t { values = 1, origin };
};

struct GaugeValue {
  enum : std::uint32_t { gauge = 1, value };
};

struct Events {
  enum : std::uint32_t { events = 1 };
};

struct Latch {
  enum : std::uint32_t { first = 1 };
};

struct Event {
  enum : std::uint32_t {
    number = 1,
    time_ms,
    kind,
    fault,
    place,
    channel,
    value,
    limit,
    reason,
    first,
    boot_id,
  };
};

}  // namespace packwatch::car::fields
