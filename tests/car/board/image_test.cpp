#include <gmock/gmock.h>

#include "car/sim/scenario.h"
#include "common/config_block.h"
#include "common/text/data_files.h"
#include "tests/support/programs.h"
#include "tests/support/test_car.h"

namespace packwatch::test {
namespace {

using testing::HasSubstr;
using testing::Not;

std::string built(const std::string& file) { return shipped_file("firmware/" + file); }

class EveryImage : public testing::TestWithParam<std::string> {};

TEST_P(EveryImage, HoldsItsProfileFitsIn96KiBAndHasNoHeap) {
  const Config config = load_profile(GetParam()).config;
  const sim::Image image{built(GetParam() + ".elf")};
  EXPECT_TRUE(image.holds(config));
  EXPECT_EQ(bytes_of(built(GetParam() + ".bin")), image.flash());
  EXPECT_LE(image.flash().size(), 96 * 1024);

  const std::string symbols =
      run_program("/usr/bin/arm-none-eabi-nm", {built(GetParam() + ".elf")}).output;
  EXPECT_THAT(symbols, HasSubstr("on_reset"));
  for (const char* const name : {"malloc", "_sbrk", " _Znw", "_Unwind"})
    EXPECT_THAT(symbols, Not(HasSubstr(name)));

  Config copy;
  ASSERT_TRUE(from_block(to_block(config), copy));
  EXPECT_EQ(to_block(copy).words, to_block(config).words);
}

TEST_P(EveryImage, GivesTheHostBuildsEventsInEveryFaultAndChargerScenario) {
  const Profile profile = load_profile(GetParam());
  const sim::Image image{built(GetParam() + ".elf")};
  for (sim::Plot plot : sim::plots_for(profile.config)) {
    const bool charges = plot.name == "balance" || plot.name.starts_with("charger_");
    if ((plot.trouble == Fault::none && !charges) || plot.name == "demo") continue;
    SCOPED_TRACE(plot.name);
    plot.trouble_begins = plot.trouble_rises_for = 2_s;
    plot.length = plot.name.starts_with("charger_") ? 70_s : 27_s;
    std::vector<Gauges> gauges;
    const auto events_of = [&](const sim::Image* emulated) {
      sim::Scenario scenario{profile, plot, true, 1};
      Heard heard;
      sim::Simulation{profile, scenario, {[&](Bytes frame) { heard.receive(frame); }, 1, emulated}}
          .run();
      gauges.push_back(heard.gauges);
      // In the car's own time: where a boot falls in the log depends on the last packet before it.
      for (Event& event : heard.events) {
        const auto boot = std::ranges::find(heard.segments, event.boot_id, &Segment::boot_id);
        event.time = event.time - boot->start;
      }
      return heard.events;
    };
    const std::vector<Event> host = events_of(nullptr);
    const std::vector<Event> emulated = events_of(&image);
    EXPECT_TRUE(!charges || gauges[0] == gauges[1]);
    ASSERT_EQ(emulated.size(), host.size());
    for (std::size_t i = 0; i < host.size(); ++i) {
      EXPECT_EQ(emulated[i].kind, host[i].kind);
      EXPECT_EQ(emulated[i].finding, host[i].finding);
      EXPECT_NEAR(emulated[i].time.si(), host[i].time.si(), 0.0051);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Shipped, EveryImage, testing::ValuesIn(shipped_names("profiles")),
                         [](const auto& each) {
                           std::string name = each.param;
                           std::erase(name, '-');
                           return name;
                         });

TEST(Image, WithADamagedProfileItReportsThatAndNeverCloses) {
  const Profile profile = load_profile("eco");
  std::string elf = sim::Image::for_profile(profile).elf();
  elf[elf.find(std::string{"\x5E\x10\0\0", 4})] = '\x7F';  // Its 4190 mV limit.
  const Scratch scratch;
  const sim::Image damaged{scratch.write("damaged.elf", elf)};
  sim::Plot plot = sim::find_plot(profile, "drive");
  plot.length = 3_s;
  sim::Scenario scenario{profile, plot, true, 1};
  Heard heard;
  sim::Simulation car{profile, scenario, {[&](Bytes frame) { heard.receive(frame); }, 1, &damaged}};
  while (car.step()) ASSERT_FALSE(car.commanded_closed());
  EXPECT_EQ(heard.trip.value().finding, (Finding{Fault::board_failure, Place::board, 5}));
}

TEST(Image, UnderQemuMissingPeripheralsEndInAReportedFault) {
  const Scratch scratch;
  const std::string radio = scratch.path("radio.bin");
  // QEMU is stopped as soon as the radio has carried a few seconds' worth.
  const char* const script = R"sh(
    timeout 60 qemu-system-arm -M netduinoplus2 -display none -monitor none -serial file:$1 -kernel $2 &
    until (($(stat -c %s $1 || echo 0) > 5000)) || ! kill -0 $!; do sleep 0.1; done
    kill $!; wait)sh";
  run_program("/bin/bash", {"-c", script, "qemu", radio, built("solar.elf")});
  const std::string bytes = bytes_of(radio);
  Heard heard;
  heard.receive({reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()});
  ASSERT_GT(heard.live.size(), 5);
  EXPECT_TRUE(heard.live.back().status.latched.has(Fault::board_failure));
  EXPECT_EQ(heard.segments.size(), 1);
  EXPECT_EQ(heard.description.value().digest, digest(load_profile("solar").config));
}

}  // namespace
}  // namespace packwatch::test
