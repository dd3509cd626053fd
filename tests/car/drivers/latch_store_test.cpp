#include "car/drivers/latch_store.h"

#include <gtest/gtest.h>

#include <cstring>
#include <random>

#include "car/sim/chips/flash_model.h"
#include "tests/support/scratch.h"

namespace packwatch::car {
namespace {

struct PowerCut {};

/// Four records to a sector. The power fails partway through its `operations_left`th operation.
struct FailingFlash final : sim::FlashModel {
  FailingFlash() : FlashModel(48) {}

  void write(int sector, std::size_t word, std::uint32_t value) override {
    if (--operations_left != 0) return FlashModel::write(sector, word, value);
    FlashModel::write(sector, word, value | some_bits());
    throw PowerCut{};
  }
  void erase(int sector) override {
    if (--operations_left != 0) return FlashModel::erase(sector);
    for (std::uint32_t& word : of(sector)) word |= some_bits() & some_bits();
    throw PowerCut{};
  }
  std::uint32_t some_bits() { return static_cast<std::uint32_t>(random()); }

  int operations_left = -1;
  std::mt19937 random{1};
};

/// A trip, a second fault, a clear and a start request, over and over.
Retained nth_state(std::uint32_t n) {
  if (n % 4 >= 2) return {.start_blocked = n % 4 == 2};
  const Finding finding{Fault::over_voltage, Place::cell, 192, 4213, -7, Reason::hard_fault};
  Retained retained{{Fault::over_voltage},
                    {0xFFFFFFFF, n / 4, Millis{1LL << 36} + 5_ms, EventKind::trip, finding, true}};
  if (n % 4 == 1) retained.latched.add(Fault::supplemental_under_voltage);
  return retained;
}

/// Runs on from `n` until the power fails, and leaves `n` at the state that was being written.
void run_until_cut(FailingFlash& flash, std::uint32_t& n) try {
  for (LatchStore store{flash};; ++n) {
    store.tidy();
    store.keep(nth_state(n));
    ASSERT_EQ(LatchStore{flash}.retained(), nth_state(n));
  }
} catch (const PowerCut&) {
}

TEST(LatchStore, ANewBoardHasNoFault) {
  FailingFlash flash;
  const LatchStore store{flash};
  EXPECT_FALSE(store.corrupt());
  EXPECT_EQ(store.retained(), Retained{});
}

TEST(LatchStore, APowerCutAtAnyWriteOrEraseLosesNoFaultAndInventsNone) {
  for (int cut = 1; cut <= 300; ++cut) {
    for (int second_cut = 1; second_cut <= 26; ++second_cut) {
      SCOPED_TRACE(std::to_string(cut) + " then " + std::to_string(second_cut));
      FailingFlash flash;
      flash.operations_left = cut;
      std::uint32_t n = 0;
      run_until_cut(flash, n);
      const Retained before = n == 0 ? Retained{} : nth_state(n - 1);
      const bool writing_a_fault = !nth_state(n).latched.empty();
      const LatchStore after{flash};
      ASSERT_TRUE(after.retained() == before || after.retained() == nth_state(n));
      ASSERT_TRUE(writing_a_fault || !after.corrupt());
      const bool was_erasing = cut % 49 == 12 && cut > 49;
      ASSERT_TRUE(!writing_a_fault || was_erasing || after.corrupt() ||
                  after.retained() == nth_state(n));

      flash.operations_left = second_cut;
      std::uint32_t m = n;
      while (after.retained() == nth_state(m)) ++m;
      const std::uint32_t resumed = m;
      try {
        for (LatchStore store{flash};; ++m) {
          for (int cycle = 0; cycle < 2; ++cycle) {
            store.keep(nth_state(m));
            store.tidy();
          }
        }
      } catch (const PowerCut&) {
        const Retained found = LatchStore{flash}.retained();
        ASSERT_TRUE(found == nth_state(m) ||
                    found == (m == resumed ? after.retained() : nth_state(m - 1)));
      }
    }
  }
}

TEST(LatchStore, KeepsTheClearedTripTheCountAndThePrechargeTime) {
  FailingFlash flash;
  const Retained kept{.cleared = nth_state(0).first,
                      .trips = Retained::most_trips,
                      .precharge_spent = Retained::precharge_steps};
  LatchStore{flash}.keep(kept);
  EXPECT_EQ(LatchStore{flash}.retained(), kept);
}

// The fixture's three records are a charge, a trip and its clear.
TEST(LatchStore, ReadsWhatTheReleasedFirmwareLeftInTheFlash) {
  const std::string bytes =
      test::bytes_of(test::source_file("tests/fixtures/release-e3fcb23/latch-flash.bin"));
  FailingFlash flash;
  std::memcpy(flash.sectors[0].data(), bytes.data(), bytes.size() / 3 * 2);
  const LatchStore tripped{flash};
  const Finding finding{Fault::over_voltage, Place::cell, 17, 4213, 4190};
  EXPECT_EQ(tripped.retained(),
            (Retained{.latched = {Fault::over_voltage, Fault::supplemental_under_voltage},
                      .first = {0x12345678, 7, 4805_ms, EventKind::trip, finding, true},
                      .trips = 1}));
  EXPECT_EQ(tripped.charge(), (ChargeMemo{{6543}, {120}}));

  std::memcpy(flash.sectors[0].data(), bytes.data(), bytes.size());
  EXPECT_EQ(LatchStore{flash}.retained(), Retained{.start_blocked = true});
  EXPECT_FALSE(LatchStore{flash}.corrupt());
}

TEST(LatchStore, AnyFlippedBitOfTheNewestRecordIsAFault) {
  for (std::size_t bit = 0; bit < std::size_t{11} * 32; ++bit) {
    FailingFlash flash;
    LatchStore store{flash};
    store.keep(nth_state(0));
    store.keep(nth_state(2));
    flash.sectors[0][12 + bit / 32] ^= 1U << bit % 32;
    EXPECT_TRUE(LatchStore{flash}.corrupt()) << bit;
  }
}

TEST(LatchStore, FlashFullOfRubbishIsAFaultAndIsThenUsable) {
  FailingFlash flash;
  for (auto& sector : flash.sectors) std::ranges::fill(sector, 0);
  LatchStore store{flash};
  EXPECT_TRUE(store.corrupt());
  store.tidy();
  EXPECT_TRUE(LatchStore{flash}.corrupt());
  store.keep(nth_state(0));
  EXPECT_FALSE(LatchStore{flash}.corrupt());
}

TEST(LatchStore, NoRunOfRoutineRecordsLeavesATripWithoutRoom) {
  sim::FlashModel flash{1200};
  LatchStore store{flash};
  for (int i = 0; i < 1000; ++i) store.keep({.start_blocked = i % 2 == 0});  // Never isolated.
  store.keep(nth_state(0));
  EXPECT_EQ(LatchStore{flash}.retained(), nth_state(0));
}

TEST(LatchStore, WearIsSpreadAndKeepingNeverErases) {
  FailingFlash flash;
  LatchStore store{flash};
  for (std::uint32_t n = 0; n < 401; ++n) {
    const auto erases = flash.erases;
    store.keep(nth_state(n));
    store.keep(nth_state(n));
    ASSERT_EQ(flash.erases, erases);
    store.tidy();
  }
  EXPECT_EQ(flash.erases, (std::array{50, 50}));
}

}  // namespace
}  // namespace packwatch::car
