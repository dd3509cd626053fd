// What the car says of its segments, read by libprotobuf alone.
#include <gtest/gtest.h>
#include <packwatch.pb.h>

#include "car/telemetry/encoder.h"
#include "common/profile/profile.h"

namespace packwatch::test {
namespace {

std::vector<wire::Description> described(const Config& config) {
  car::Encoder encoder{config, UINT32_MAX, 60_s};
  std::vector<wire::Description> parts;
  std::size_t item = 0;
  do {
    FrameReader reader;
    wire::Packet packet;
    for (const std::uint8_t byte : encoder.description(Millis{INT64_MAX}, item)) {
      if (const std::optional<Bytes> whole = reader.push(byte))
        packet.ParseFromArray(whole->data(), static_cast<int>(whole->size()));
    }
    EXPECT_TRUE(packet.has_description());
    parts.push_back(packet.description());
  } while (item != 0);
  return parts;
}

TEST(SentSegments, TheMostAndTheLongestArriveInOrderAfterTheLimits) {
  Config config = load_profile("solar").config;
  while (config.name.push_back('n')) {
  }
  for (std::size_t i = 0; i < decltype(config.segments)::capacity; ++i) {
    config.segments.push_back({.cells = static_cast<std::uint8_t>(128 + i), .sensors = 128});
    config.segments[i].name.fill(static_cast<char>('a' + i));
  }
  std::size_t limits = 0;
  std::size_t segments = 0;
  for (const wire::Description& part : described(config)) {
    EXPECT_EQ(part.segment_count(), 16);
    EXPECT_EQ(part.limits_before(), limits);
    EXPECT_EQ(part.segments_before(), segments);
    limits += static_cast<std::size_t>(part.limits_size());
    for (const wire::PackSegment& segment : part.segments()) {
      EXPECT_EQ(segment.name(), std::string(16, static_cast<char>('a' + segments)));
      EXPECT_EQ(segment.cells(), 128 + segments++);
      EXPECT_EQ(segment.sensors(), 128);
    }
  }
  EXPECT_EQ(limits, config.limits.size());
  EXPECT_EQ(segments, 16);
}

TEST(SentSegments, OneWithNothingInItKeepsItsPlace) {
  Config config;
  config.segments = {{}, {.cells = 4}};
  EXPECT_EQ(described(config).at(0).segments_size(), 2);
}

}  // namespace
}  // namespace packwatch::test
