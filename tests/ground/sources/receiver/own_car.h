#pragma once

#include <gmock/gmock.h>

#include "tests/ground/sources/receiver/own_sender.h"
#include "tests/support/heard.h"

namespace packwatch::test::own {

/// The least that the protocol asks of a car with four cells and one sensor.
inline Message reading(int car_state = state::closed,
                       const std::vector<std::int32_t>& cells = {3700, 3700, 3700, 3700}) {
  return Message{}
      .number(snapshot::state, static_cast<std::uint64_t>(car_state))
      .steps(snapshot::cell_steps_mv, cells)
      .steps(snapshot::sensor_steps_dc, {250});
}

inline Message a_limit(int its_fault, std::int32_t trip) {
  return Message{}
      .number(limit::fault, static_cast<std::uint64_t>(its_fault))
      .sint(limit::trip, trip);
}

inline Message described(const std::vector<Message>& limits = {}) {
  return Message{}
      .text(description::name, "Own")
      .number(description::cells, 4)
      .number(description::sensors, 1)
      .number(description::live_interval_ms, 1000)
      .messages(description::limits, limits);
}

inline Message an_event(int its_kind, std::uint64_t number, std::uint64_t time_ms) {
  return Message{}
      .number(event::kind, static_cast<std::uint64_t>(its_kind))
      .number(event::number, number)
      .number(event::time_ms, time_ms);
}

inline Message a_trip(std::uint64_t number, std::uint64_t time_ms) {
  return an_event(kind::trip, number, time_ms)
      .number(event::fault, fault::over_voltage)
      .number(event::channel, 2)
      .sint(event::value, 4210)
      .sint(event::limit, 4200)
      .number(event::first, 1);
}

/// A team's own firmware, heard by a receiver.
class OwnCar : public testing::Test, public Sender {
 protected:
  void send(const Message& whole_packet) { heard.receive(frame(whole_packet.octets())); }
  void send(int field, const Message& body) { send(packet(field, body)); }
  void describe(const Message& body) { send(packet::description, body); }
  /// A second later.
  const Snapshot& measure(const Message& body) {
    time_ms += 1000;
    send(packet::snapshot, body);
    return heard.live.at(heard.live.size() - 1);
  }
  void report(const Message& one) { send(packet::events, Message{}.message(1, one)); }
  void latch(const Message& first) { send(packet::latch, Message{}.message(1, first)); }

  /// Nothing but one notice about each of these fields.
  void expect_told(const std::vector<std::string>& fields = {}) const {
    std::vector<testing::Matcher<std::string>> each;
    each.reserve(fields.size());
    for (const std::string& field : fields)
      each.emplace_back(testing::StartsWith("protocol: In the car's telemetry, " + field + " "));
    EXPECT_THAT(heard.notices, testing::UnorderedElementsAreArray(each));
  }
  const Limits& limits() const { return heard.description.value().limits; }

  Heard heard;
};

}  // namespace packwatch::test::own
