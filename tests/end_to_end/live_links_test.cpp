// The simulator and the recorder, talking over loopback and over pseudo-terminals.
#include <fcntl.h>
#include <gmock/gmock.h>
#include <poll.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <thread>

#include "tests/support/running.h"

namespace packwatch::test {
namespace {

class PseudoTerminal {
 public:
  PseudoTerminal() {
    grantpt(master);
    unlockpt(master);
    path = ptsname(master);
  }
  PseudoTerminal(const PseudoTerminal&) = delete;
  PseudoTerminal& operator=(const PseudoTerminal&) = delete;
  ~PseudoTerminal() { close(master); }

  /// What the program at the other end has written.
  std::string take() const {
    pollfd wanted{master, POLLIN, 0};
    std::string bytes(4096, '\0');
    const bool any = poll(&wanted, 1, 20) > 0 && (wanted.revents & POLLIN) != 0;
    bytes.resize(any ? static_cast<std::size_t>(
                           std::max<ssize_t>(0, read(master, bytes.data(), bytes.size())))
                     : 0);
    return bytes;
  }

  int master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
  std::string path;
};

class LiveLink : public testing::Test {
 protected:
  Running record(const std::string& link) {
    return {"packwatch-cli", {"record", "--from", link, "--log", log}};
  }

  /// Carries a run from the simulator's terminal to the recorder's.
  void carry_a_trip(int sensor, const std::string& scheme, const PseudoTerminal& ground) {
    const PseudoTerminal car;
    const std::jthread radio{[&](const std::stop_token& stop) {
      while (!stop.stop_requested()) {
        const std::string bytes = car.take();
        EXPECT_EQ(write(ground.master, bytes.data(), bytes.size()), bytes.size());
      }
    }};
    simulate_a_trip(scratch, sensor, {"--to", scheme + car.path});
    EXPECT_TRUE(trip_reaches(log, sensor));
  }

  Scratch scratch;
  std::string log = scratch.path("run.db");
};

TEST_F(LiveLink, EachNetworkLinkCarriesARunAndTheCarsNextBootToo) {
  int sensor = 0;
  for (const char* const scheme : {"udp:", "tcp:", "tritium:"}) {
    SCOPED_TRACE(scheme);
    const std::string link = scheme + free_loopback_port();
    Running recorder = record(link);
    for (int boot = 0; boot < 2; ++boot) {
      simulate_a_trip(scratch, ++sensor, {"--to", link});
      EXPECT_TRUE(trip_reaches(log, sensor));
    }
    EXPECT_EQ(recorder.stop(), 0);
  }
}

TEST_F(LiveLink, AHangUpIsACleanStopUnlessItIsIgnored) {
  const auto before = std::signal(SIGHUP, SIG_IGN);
  const std::string link = "udp:" + free_loopback_port();
  {
    Running under_nohup = record(link);
    under_nohup.send(SIGHUP);
    simulate_a_trip(scratch, 1, {"--to", link});
    EXPECT_TRUE(trip_reaches(log, 1));
  }
  std::ignore = std::signal(SIGHUP, SIG_DFL);
  Running recorder = record(link);
  recorder.send(SIGHUP);
  EXPECT_TRUE(recorder.says("Recorded 0 packets"));
  std::ignore = std::signal(SIGHUP, before);
}

TEST_F(LiveLink, TwoLinksMergeWithoutDuplicates) {
  const std::string radio = "udp:" + free_loopback_port();
  const std::string bus = "tritium:" + free_loopback_port();
  Running recorder{"packwatch-cli", {"record", "--from", radio, "--from", bus, "--log", log}};
  simulate_a_trip(scratch, 1, {"--to", radio, "--to", bus, "--radio", "loss=0.5"});
  ASSERT_TRUE(trip_reaches(log, 1));
  EXPECT_EQ(export_of(log).at(20).at("time_s"), "2.300");
}

TEST_F(LiveLink, SerialResumesAfterTheAdapterIsPulledWithOneMessageAndNothingGoesBack) {
  auto ground = std::make_unique<PseudoTerminal>();
  const std::string name = scratch.path("radio");
  std::filesystem::create_symlink(ground->path, name);
  Running recorder = record("serial:" + name + "@57600");
  carry_a_trip(1, "serial:", *ground);
  EXPECT_EQ(ground->take(), "");

  auto returned = std::make_unique<PseudoTerminal>();
  std::filesystem::remove(name);
  ground.reset();
  ASSERT_TRUE(recorder.says("has gone"));
  std::filesystem::create_symlink(returned->path, name);
  ASSERT_TRUE(recorder.says("is back"));
  carry_a_trip(2, "serial:", *returned);
  EXPECT_EQ(recorder.times_said(name), 3) << recorder.errors();  // Recording, gone, and back.
}

TEST_F(LiveLink, AnSlcanAdapterIsOpenedAndSentNoFrame) {
  const PseudoTerminal adapter;
  Running recorder = record("slcan:" + adapter.path + "@250000?listen-only");
  std::string commands;
  ASSERT_TRUE(soon([&] { return (commands += adapter.take()).ends_with("O\r"); }));
  carry_a_trip(1, "slcan:", adapter);
  EXPECT_EQ(commands + adapter.take(), "\rC\rS5\rM1\rL\rO\r");
  EXPECT_TRUE(recorder.says("did not confirm listen-only"));
}

TEST_F(LiveLink, AnSlcanAdaptersRefusalOfListenOnlyIsTold) {
  const PseudoTerminal adapter;
  Running recorder = record("slcan:" + adapter.path + "@250000?listen-only");
  std::string commands;
  ASSERT_TRUE(soon([&] { return (commands += adapter.take()).ends_with("O\r"); }));
  ASSERT_EQ(write(adapter.master, "\a\a\r\a\a\r", 6), 6);
  EXPECT_TRUE(recorder.says("refused listen-only"));
}

TEST_F(LiveLink, APortThatComesBackUnusableIsNoLongerSaidToHaveGone) {
  auto ground = std::make_unique<PseudoTerminal>();
  const std::string name = scratch.path("radio");
  std::filesystem::create_symlink(ground->path, name);
  Running recorder = record("serial:" + name + "@57600");
  std::filesystem::remove(name);
  ground.reset();
  ASSERT_TRUE(recorder.says("has gone"));
  scratch.write("radio", "");
  EXPECT_TRUE(recorder.says("Check that it is a serial port"));
}

TEST_F(LiveLink, ABridgesSecondBusIsNamedAndKeptOut) {
  const std::string bridge = "tritium:" + free_loopback_port();
  Running recorder = record(bridge);
  simulate_a_trip(scratch, 1, {"--to", bridge});
  simulate_a_trip(scratch, 2, {"--to", bridge + "?bus=14"});
  EXPECT_TRUE(recorder.says("Following bus 13, and ignoring bus 14"));
  EXPECT_EQ(recorder.stop(), 0);
  EXPECT_EQ(events_in(log, "boot").size(), 1);
  EXPECT_EQ(recorder.times_said("bus 14"), 1);
}

TEST_F(LiveLink, TheStationRefusesToForwardTowardsTheCar) {
  for (const char* const link :
       {"can:nosuchcan0", "slcan:/dev/null@500000", "tritium:127.0.0.1", "serial:/dev/null"}) {
    const Finished run = run_program(
        "packwatch-cli", {"record", "--from", "file:/dev/null", "--log", log, "--forward", link});
    EXPECT_EQ(run.status, 2);
    EXPECT_THAT(run.errors, testing::HasSubstr("never sends"));
  }
}

}  // namespace
}  // namespace packwatch::test
