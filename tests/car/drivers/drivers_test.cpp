// The drivers against byte sequences from other people's drivers and captures.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "car/drivers/analog.h"
#include "car/drivers/bq76pl536.h"
#include "car/drivers/ir155.h"
#include "car/drivers/ltc681x.h"
#include "car/drivers/speed.h"
#include "car/sim/circuit/circuit.h"
#include "tests/support/hex.h"
#include "tests/support/test_car.h"

namespace packwatch::test {
namespace {

using namespace car;
using testing::ElementsAre;
using testing::IsSupersetOf;

/// Notes what is sent, and answers with `reply`.
struct Analyser final : Spi {
  bool transfer(std::span<std::uint8_t> bytes) override {
    sent.push_back(fmt::format("{:02X}", fmt::join(bytes, " ")));
    commands.push_back(sent.back().substr(0, 11));
    const auto answer = from_hex(reply);
    if (answer.size() == bytes.size()) std::ranges::copy(answer, bytes.begin());
    return true;
  }
  std::vector<std::string> sent;
  std::vector<std::string> commands;
  std::string reply;
};

template <class Driver>
Analyser traffic_of(const Profile& profile) {
  Analyser bus;
  Driver driver{profile.config, bus};
  Inputs inputs;
  for (Millis now; now < 1_s; now += cycle_period) driver.poll(now, inputs);
  return bus;
}

TEST(Bq76pl536, WritesTheKnownPackets) {
  EXPECT_EQ(bq::crc8(from_hex("31 32 33 34 35 36 37 38 39")), 0xF4);
  EXPECT_THAT(traffic_of<Bq76pl536>(load_profile("solar")).sent,
              IsSupersetOf({"7F 3C A5 57", "01 3B 01 02", "7F 20 FF 7D", "7F 20 00 8E",
                            "7F 21 FF 68", "7F 21 00 9B", "7F 34 01 8A"}));
  Analyser bus;
  bq::Link link{bus};
  link.write(0, bq::Register::address_control, 0x81);
  link.write(1, bq::Register::adc_control, 0x3D);
  link.write(1, bq::Register::io_control, 0x03);
  link.write(1, bq::Register::adc_convert, 1);
  link.write_protected(bq::broadcast, bq::Register::over_voltage, 0x2C);
  link.write(bq::broadcast, bq::Register::under_voltage, 0x14);
  EXPECT_THAT(bus.sent, ElementsAre("01 3B 81 8B", "03 30 3D F7", "03 31 03 58", "03 34 01 17",
                                    "7F 3A 35 D0", "7F 42 2C 95", "7F 44 14 43"));
}

/// Passes everything to the emulated chips, but for the first packets that begin with `lost`.
struct Lossy final : Spi {
  Lossy(Spi& bus, const std::string& packet, int times)
      : chips(bus), lost(from_hex(packet)), left(times) {}
  bool transfer(std::span<std::uint8_t> bytes) override {
    const bool dropped = left > 0 && bytes.size() >= lost.size() &&
                         std::ranges::equal(bytes.first(lost.size()), lost);
    left -= dropped ? 1 : 0;
    return dropped || chips.transfer(bytes);
  }
  Spi& chips;
  std::vector<std::uint8_t> lost;
  int left;
};

TEST(Bq76pl536, AThresholdThatDidNotTakeIsWrittenAgainOrTheChipIsNotTrusted) {
  for (const int times_lost : {1, 1'000'000}) {
    const Profile profile = load_profile("solar");
    sim::World world{profile};
    sim::Circuit circuit{profile, world, 1, {}, {}};
    Lossy bus{circuit, "03 42", times_lost};  // The first chip's CONFIG_COV
    Bq76pl536 driver{profile.config, bus};
    Inputs inputs;
    for (Millis now; now < 2_s; now += cycle_period) {
      if (now == 1_s) world.cells[0].value = 4.3;  // Under the factory's 4.45 V.
      circuit.advance();
      driver.poll(now, inputs);
    }
    EXPECT_EQ(circuit.observed().backup_tripped, times_lost == 1);
    EXPECT_EQ(inputs.cells[0].reading.valid(), times_lost == 1);
  }
}

TEST(Bq76pl536, LeavesItsThermistorsConnectedUntilItSleeps) {
  const Profile profile = load_profile("solar");
  Analyser bus;
  Bq76pl536 driver{profile.config, bus};
  Inputs inputs;
  const auto io_control = [&] {
    std::vector<std::string> writes = bus.sent;
    std::erase_if(writes, [](const std::string& packet) { return packet.substr(3, 2) != "31"; });
    return writes;
  };
  for (Millis now; now < 400_ms; now += cycle_period) driver.poll(now, inputs);
  bus.sent.clear();
  for (Millis now = 400_ms; now < 1_s; now += cycle_period) driver.poll(now, inputs);
  EXPECT_THAT(io_control(), ElementsAre());
  driver.rest();
  driver.rest();
  EXPECT_THAT(io_control(), ElementsAre(testing::StartsWith("7F 31 04")));
}

TEST(Bq76pl536, ReadsTheKnownReplies) {
  Analyser bus;
  bq::Link link{bus};
  std::array<std::uint8_t, 1> value{};
  bus.reply = "00 00 01 61 35";
  EXPECT_TRUE(link.read(0, bq::Register::device_status, value) && value[0] == 0x61);
  bus.reply = "02 3B 01 81 BA";
  EXPECT_TRUE(link.read(1, bq::Register::address_control, value) && value[0] == 0x81);

  bus.reply = "02 01 12 20 67 23 76 22 A2 00 01 24 FD 25 E7 00 00 10 42 00 04 BD";
  const bq::Results results = link.read_results(1).value();
  EXPECT_EQ(results.module, 16877_mV);
  EXPECT_THAT(results.cells, ElementsAre(3463_mV, 3382_mV, 0_mV, 3612_mV, 3702_mV, 0_mV));
  EXPECT_NEAR(thermistor(bq::thermistor_ohms(results.thermistors[0]), {}).value().si(), 23.57, 0.1);
  EXPECT_EQ(thermistor(bq::thermistor_ohms(results.thermistors[1]), {}).validity(), Validity::open);
  bus.reply.back() = 'C';
  EXPECT_FALSE(link.read_results(1));
}

TEST(Ltc681x, SendsTheKnownCommands) {
  EXPECT_THAT(
      traffic_of<Ltc681x>(profile_with(18, 3, "ltc6813")).commands,
      IsSupersetOf({"00 01 3D 6E", "00 02 2B 0A", "00 24 B1 9E", "00 04 07 C2", "00 06 9A 94",
                    "00 08 5E 52", "00 0A C3 04", "00 09 D5 60", "00 0B 48 36", "00 0C EF CC",
                    "03 60 F4 6C", "03 68 1C 62", "03 28 FB E8", "05 60 D3 A0", "07 11 C9 C0"}));
}

TEST(Ltc681x, GivesTheKnownPecForEverythingElse) {
  for (const char* const text :
       {"00 0E 72 9A", "00 0D 64 FE", "00 0F F9 A8", "03 E0 B0 4A", "03 E8 58 44", "03 A8 BF CE",
        "00 10 ED 72", "00 12 70 24", "05 68 3B AE", "07 14 F3 6C", "00 28 E8 0E", "00 29 63 3C",
        "00 26 2C C8", "07 15 78 5E", "00 00 00 00 00 00 C2 12", "FF FF FF FF FF FF 66 4C",
        "88 90 88 90 88 90 E5 B2"}) {
    const auto bytes = from_hex(text);
    EXPECT_EQ(ltc::pec15(Bytes{bytes}.first(bytes.size() - 2)),
              bytes[bytes.size() - 2] << 8 | bytes.back())
        << text;
  }
}

TEST(Ltc681x, WritesFarthestFirstAndReadsNearestFirst) {
  Analyser bus;
  ltc::Link link{bus, 2};
  link.write(ltc::Command::write_config_a,
             {.of = {ltc::Group{0x88, 0x90, 0x88, 0x90, 0x88, 0x90}}});
  EXPECT_EQ(bus.sent.at(0), "00 01 3D 6E 00 00 00 00 00 00 C2 12 88 90 88 90 88 90 E5 B2");
  bus.reply = "FF FF FF FF 88 90 88 90 88 90 E5 B2 FF FF FF FF FF FF FF FF";
  const ltc::Groups reply = link.read(ltc::read_cells[0]);
  EXPECT_EQ(ltc::word_of(reply.of[0], 2), 37'000);
  EXPECT_EQ(reply.sound, 0b01);
}

template <class Driver>
void expect_bleeds_only_while_driven(const Profile& profile) {
  const sim::World world{profile};
  sim::Circuit circuit{profile, world, 1, {}, {}};
  Driver driver{profile.config, circuit};
  CellMask wanted;
  wanted.set(0).set(13).set(17).set(35);
  driver.bleed(wanted);
  Inputs inputs;
  int cycles_as_wanted = 0;
  for (Millis now; now < 3020_ms; now += cycle_period) {
    circuit.advance();
    driver.poll(now, inputs);
    cycles_as_wanted += static_cast<int>(circuit.observed().bleeding == wanted);
  }
  EXPECT_GT(cycles_as_wanted, 100);
  EXPECT_EQ(inputs.cells[13].reading.value(), 3600_mV);
  for (Millis hung; hung < 2100_ms; hung += cycle_period) circuit.advance();
  EXPECT_TRUE(circuit.observed().bleeding.none());
}

TEST(Monitors, BleedTheChosenCellsAndStopByThemselves) {
  expect_bleeds_only_while_driven<Bq76pl536>(profile_with(36, 6, "bq76pl536a"));
  expect_bleeds_only_while_driven<Ltc681x>(profile_with(36, 6, "ltc6811"));
  expect_bleeds_only_while_driven<Ltc681x>(profile_with(36, 6, "ltc6813"));
}

TEST(Ir155, DecodesEachFrequency) {
  const auto decoded = [](std::uint32_t hertz, std::uint32_t percent) {
    ShutdownInputs inputs;
    Ir155{}.update(Pulse{1'000'000 / hertz, 10'000 / hertz * percent}, {}, inputs);
    return inputs;
  };
  EXPECT_EQ(decoded(10, 50).insulation.value().count, 1200);
  EXPECT_EQ(decoded(20, 95).insulation.value().count, 0);
  EXPECT_EQ(decoded(10, 5).insulation.value().count, 50'000);
  EXPECT_EQ(decoded(31, 8).insulation_state, InsulationState::estimated_good);
  EXPECT_EQ(decoded(29, 92).insulation_state, InsulationState::estimated_bad);
  EXPECT_EQ(decoded(40, 50).insulation_state, InsulationState::device_error);
  EXPECT_EQ(decoded(50, 50).insulation_state, InsulationState::chassis_lead_open);
  EXPECT_EQ(decoded(15, 50).insulation_state, InsulationState::silent);
}

TEST(Speed, ReadsAWaveSculptorsVelocityFrameAndNoOther) {
  CanFrame frame{.id = 0x403, .data = {0x00, 0x00, 0x7A, 0x44, 0x00, 0x00, 0xC8, 0x41}};
  EXPECT_EQ(wavesculptor_speed(frame, 0x400).value().value(), 90_kmh);
  EXPECT_FALSE(
      wavesculptor_speed({.id = 0x402, .data = {0, 0, 0xC8, 0x42, 0, 0, 0x20, 0x41}}, 0x400));
  frame.data.fill(0xFF);
  EXPECT_EQ(wavesculptor_speed(frame, 0x400).value().validity(), Validity::implausible);
}

TEST(Speed, AWheelGivesItsSpeedAndACrawlIsNeverStopped) {
  TestCar car{"eco"};
  car.world.speed.value = 30;
  car.run_for(2_s);
  EXPECT_NEAR(car.status().speed.value().si(), 30, 0.3);
  car.world.speed.value = 0.3;
  car.heard.live.clear();
  car.run_for(10_s);
  for (const auto& snapshot : car.heard.live) EXPECT_EQ(snapshot.status.motion(), Motion::moving);
}

}  // namespace
}  // namespace packwatch::test
