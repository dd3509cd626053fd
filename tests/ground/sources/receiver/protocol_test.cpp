// The car and the ground each have their own enums. Their numbers must be the schema's.
#include <gtest/gtest.h>
#include <packwatch.pb.h>
#include <rapidcheck.h>

#include <sstream>

#include "common/text/names.h"
#include "common/text/strings.h"
#include "tests/support/scratch.h"
#include "tests/support/test_car.h"

namespace packwatch::test {
namespace {

template <class Enum>
void expect_same_names(const google::protobuf::EnumDescriptor& schema, const std::string& prefix) {
  for (int number = 1; number < 256; ++number) {
    const auto* const value = schema.FindValueByNumber(number);
    EXPECT_EQ(name_of(static_cast<Enum>(number)),
              value ? lower_case(value->name().substr(prefix.size())) : "unknown");
  }
}

TEST(Protocol, EnumsAgreeWithTheSchema) {
  expect_same_names<Fault>(*wire::Fault_descriptor(), "FAULT_");
  expect_same_names<State>(*wire::State_descriptor(), "STATE_");
  expect_same_names<EventKind>(*wire::EventKind_descriptor(), "EVENT_KIND_");
  expect_same_names<Reason>(*wire::Reason_descriptor(), "REASON_");
  expect_same_names<Place>(*wire::Place_descriptor(), "PLACE_");
}

Frame framed(const std::string& bytes) {
  return make_frame({reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()});
}

wire::Packet snapshot_packet(std::uint32_t car, std::uint32_t boot, std::uint64_t time) {
  wire::Packet packet;
  packet.set_car_id(car);
  packet.set_boot_id(boot);
  packet.set_time_ms(time);
  packet.set_sequence(static_cast<std::uint32_t>(time / 100));
  packet.mutable_snapshot()->set_state(wire::STATE_CLOSED);
  packet.mutable_snapshot()->add_cell_steps_mv(3700);
  packet.mutable_snapshot()->add_cell_steps_mv(-5);
  return packet;
}

TEST(Receiver, ReadsWhatLibprotobufWritesAndSkipsFieldsFromTheFuture) {
  Heard heard;
  heard.receive(framed(snapshot_packet(1, 9, 500).SerializeAsString() + "\xF8\x07\x01"));
  EXPECT_EQ(heard.live.at(0).cells.at(1).value(), 3695_mV);
  EXPECT_FALSE(heard.live[0].status.current.valid());
}

TEST(Protocol, TheManualsExampleDecodes) {
  const std::string page = bytes_of(source_file("docs/protocol.md"));
  std::istringstream words{page.substr(page.find("\nframe ") + 7)};
  Heard heard;
  for (unsigned byte = 0; words >> std::hex >> byte;)
    heard.receive(std::array{static_cast<std::uint8_t>(byte)});
  EXPECT_EQ(heard.live.at(0).cells.at(1).value(), 3695_mV);
  EXPECT_EQ(heard.live[0].time, 100_ms);
}

TEST(Receiver, TimeKeepsRisingAcrossAReboot) {
  Heard heard;
  heard.receive(framed(snapshot_packet(1, 9, 60'000).SerializeAsString()));
  heard.receive(framed(snapshot_packet(1, 10, 0).SerializeAsString()));
  EXPECT_EQ(heard.live.at(1).time, 61_s);
  EXPECT_EQ(heard.segments.size(), 2);
}

TEST(Receiver, AHalfSnapshotFromBeforeAnOutageIsNeverLive) {
  Heard heard;
  for (const std::uint64_t time : {100U, 20'000U, 20'100U, 20'200U}) {
    wire::Packet half = snapshot_packet(1, 9, time);
    half.mutable_snapshot()->mutable_part()->set_cells(4);
    heard.receive(framed(half.SerializeAsString()));
  }
  EXPECT_EQ(heard.live.at(0).time, 100_ms);
  EXPECT_EQ(heard.newest, std::vector{20'000_ms});
}

TEST(Receiver, ALonePacketFromTheFarFutureHidesNothingButARealLeapIsFollowed) {
  Heard heard;
  for (const std::uint64_t time : {100U, 900'000'000U, 200U, 600'000U, 600'100U}) {
    heard.receive(framed(snapshot_packet(1, 9, time).SerializeAsString()));
  }
  EXPECT_EQ(heard.newest, (std::vector{100_ms, 200_ms, 600'000_ms, 600'100_ms}));
}

TEST(Receiver, AnotherTeamsCarIsCountedAndIgnored) {
  Heard heard;
  heard.receive(framed(snapshot_packet(1, 9, 0).SerializeAsString()));
  heard.receive(framed(snapshot_packet(2, 5, 100).SerializeAsString()));
  EXPECT_EQ(heard.live.size(), 1);
  EXPECT_EQ(heard.receiver.counts().other_cars.at(2).packets, 1);
}

TEST(Receiver, NoiseBetweenFramesIsCountedAndCostsNothing) {
  TestCar car;
  Heard noisy;
  car.heard.live.clear();
  car.also_to = [&](Bytes frame) {
    noisy.receive(std::array<std::uint8_t, 5>{0x55, 0xAA, 0x00, 0x13, 0xFF});
    noisy.receive(frame);
  };
  car.run_for(5_s);
  EXPECT_TRUE(noisy.live == car.heard.live);
  EXPECT_EQ(noisy.receiver.counts().bad_frames, 2 * noisy.receiver.counts().packets);
}

TEST(Receiver, ALostPartLeavesItsCellsMissingAndNeverOld) {
  TestCar car{profile_with(192, 128)};
  Heard lossy;
  int frames = 0;
  car.also_to = [&](Bytes frame) {
    if (++frames % 5 != 0) lossy.receive(frame);
  };
  car.run_for(10_s);
  const auto partial = std::ranges::find_if(
      lossy.live, [](const Snapshot& each) { return !each.pack_voltage().valid(); });
  ASSERT_NE(partial, lossy.live.end());
  EXPECT_EQ(partial->cells.size(), 192);
  EXPECT_EQ(partial->cells[partial->survey().cells.first_invalid - 1U].validity(),
            Validity::missing);
}

TEST(Receiver, EverySoundFrameOfRubbishIsAccountedFor) {
  EXPECT_TRUE(rc::check([](const std::string& rubbish) {
    RC_PRE(!rubbish.empty());
    Heard heard;
    heard.receive(framed(rubbish));
    RC_ASSERT(heard.receiver.counts().packets + heard.receiver.counts().bad_frames == 1U);
  }));
}

}  // namespace
}  // namespace packwatch::test
