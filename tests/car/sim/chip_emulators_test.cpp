// The emulators against the datasheets' figures, with packets that no driver of ours made.
#include <gtest/gtest.h>

#include "car/sim/chips/chain.h"
#include "tests/support/hex.h"
#include "tests/support/test_car.h"

namespace packwatch::test {
namespace {

using namespace std::chrono_literals;
using sim::Micros;

/// One chip on a bus that takes no time, so that only wait() moves its clock.
class Chip {
 public:
  Chip(const std::string& monitor, int sensors, std::optional<std::int32_t> lead_filter_nf = {})
      : profile(profile_with(6, sensors, monitor)), world(profile) {
    profile.config.hardware.lead_filter_nf = lead_filter_nf;
    chain_ = monitor == "bq76pl536a" ? sim::make_bq76pl536_chain(profile.config, world)
                                     : sim::make_ltc681x_chain(profile.config, world);
  }

  /// Gives what comes back after `text` has gone out.
  std::vector<std::uint8_t> send(const std::string& text, std::size_t reply_size = 0) {
    std::vector<std::uint8_t> reply(reply_size);
    chain_->select();
    for (const std::uint8_t byte : from_hex(text)) chain_->exchange(byte);
    for (std::uint8_t& byte : reply) byte = chain_->exchange(0xFF);
    chain_->deselect();
    return reply;
  }
  void wait(Micros time) {
    chain_->set_clock(now_ += time);
    chain_->advance();
  }
  /// As wait(), but with enough on the bus to keep an isoSPI port from going idle.
  void wait_awake(Micros time) {
    for (; time > 0us; time -= 1ms) {
      wait(std::min<Micros>(time, 1ms));
      send("FF");
    }
  }
  bool fault_line() const { return chain_->fault_line(); }

  Profile profile;
  sim::World world;

 private:
  std::unique_ptr<sim::Chain> chain_;
  Micros now_{};
};

constexpr int blank = 0xFFFF;
const char* const reference_on = "00 01 3D 6E FC 00 00 00 00 00 4F 82";
const char* const adcv = "03 60 F4 6C";
const char* const adow_up = "03 68 1C 62";
const char* const adax = "05 60 D3 A0";
const char* const clrcell = "07 11 C9 C0";
const char* const rdcva = "00 04 07 C2";
const char* const rdauxa = "00 0C EF CC";

int first_word(Chip& chip, const char* read) {
  const std::vector<std::uint8_t> reply = chip.send(read, 8);
  return reply[0] | reply[1] << 8;
}

void wake(Chip& chip) {
  chip.send("FF");
  chip.wait(400us);
}

void power_up(Chip& chip) {
  wake(chip);
  chip.send(reference_on);
  chip.wait_awake(4400us);
}

TEST(LtcEmulator, AConversionWaitsForTheReference) {
  Chip chip{"ltc6811", 2};
  wake(chip);
  chip.send(reference_on);
  chip.send(adcv);
  chip.wait_awake(4400us + 2343us);  // tREFUP, and table 5's typical time
  EXPECT_EQ(first_word(chip, rdcva), blank);
  chip.wait(145us);
  EXPECT_EQ(first_word(chip, rdcva), 36'000);
}

TEST(LtcEmulator, AnEarlyReadGivesTheOldValueOrTheClearedOne) {
  Chip chip{"ltc6811", 2};
  power_up(chip);
  chip.send(adcv);
  chip.wait(2488us);
  chip.world.cells[0].value = 4.0;
  chip.send(adcv);
  chip.wait(2400us);
  EXPECT_EQ(first_word(chip, rdcva), 36'000);
  chip.wait(88us);
  EXPECT_EQ(first_word(chip, rdcva), 40'000);
  chip.send(clrcell);
  chip.send(adcv);
  EXPECT_EQ(first_word(chip, rdcva), blank);
}

TEST(LtcEmulator, AnLtc6813TakesLongerOverItsGpios) {
  for (const auto& [monitor, busy] : {std::pair{"ltc6811", 2343us}, {"ltc6813", 3862us}}) {
    Chip chip{monitor, 2};
    power_up(chip);
    chip.send(adax);
    chip.wait(busy);
    EXPECT_EQ(first_word(chip, rdauxa), blank) << monitor;
    chip.wait(busy / 15);
    EXPECT_EQ(first_word(chip, rdauxa), 15'000) << monitor;  // Half of VREF2, at 25 °C
  }
}

TEST(LtcEmulator, AnIdlePortMissesThePacketThatWakesIt) {
  Chip chip{"ltc6811", 2};
  power_up(chip);
  chip.send(adcv);
  chip.wait(4300us);
  EXPECT_EQ(first_word(chip, rdcva), blank);
  chip.wait(10us);
  EXPECT_EQ(first_word(chip, rdcva), 36'000);
}

TEST(LtcEmulator, ALargerFilterHidesAnOpenLeadForMoreConversions) {
  for (const auto& [filter_nf, hidden_for] : {std::pair{10, 1}, {100, 10}, {1000, 100}}) {
    Chip chip{"ltc6813", 2, filter_nf};
    chip.world.cells[0].open = true;
    power_up(chip);
    for (int done = 1; done <= hidden_for + 1; ++done) {
      chip.send(adow_up);
      chip.wait(2488us);
      EXPECT_EQ(first_word(chip, rdcva) > 36'000 + 2'000, done > hidden_for) << filter_nf;
    }
  }
}

TEST(LtcEmulator, AHurriedMultiplexerBlendsWithTheBankBefore) {
  const auto reading_after = [](Micros settling) {
    Chip chip{"ltc6811", 12};
    chip.world.sensors[0].value = 80;
    power_up(chip);  // With both address lines high, on the last bank.
    chip.send("00 01 3D 6E 3C 00 00 00 00 00 A5 9E");
    chip.wait(settling);
    chip.send(adax);
    chip.wait(2488us);
    return first_word(chip, rdauxa);
  };
  EXPECT_GT(reading_after(52us), 2 * reading_after(4ms));
  EXPECT_NEAR(reading_after(1ms), reading_after(4ms), 10);
}

int first_cell(Chip& chip) {
  const std::vector<std::uint8_t> reply = chip.send("00 03 02", 3);
  return ((reply[0] << 8 | reply[1]) * 6250 + 8191) / 16383;
}

TEST(BqEmulator, AnEarlyReadGivesTheOldValue) {
  Chip chip{"bq76pl536a", 2};
  chip.send("7F 34 01 8A");
  chip.wait(1ms);
  EXPECT_EQ(first_cell(chip), 3600);
  chip.world.cells[0].value = 4.0;
  chip.send("7F 34 01 8A");
  chip.wait(100us);
  EXPECT_EQ(first_cell(chip), 3600);
  chip.wait(900us);
  EXPECT_EQ(first_cell(chip), 4000);
}

TEST(BqEmulator, AThresholdTakesOnlyStraightAfterItsKey) {
  for (const bool unlocked : {false, true}) {
    Chip chip{"bq76pl536a", 2};
    if (unlocked) chip.send("7F 3A 35 D0");
    chip.send("7F 42 2C 95");  // 4.20 V, in place of the factory's 4.45
    chip.world.cells[0].value = 4.3;
    for (int cycle = 0; cycle < 30; ++cycle) chip.wait(5ms);
    EXPECT_EQ(chip.fault_line(), unlocked);
  }
}

}  // namespace
}  // namespace packwatch::test
