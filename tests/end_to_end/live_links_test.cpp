// The simulator and the recorder, talking over loopback and over a pair of pseudo-terminals.
#include <fcntl.h>
#include <gtest/gtest.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <QProcess>
#include <QThread>
#include <QUdpSocket>

#include <csignal>
#include <thread>

#include "tests/support/programs.h"

namespace packwatch::test {
namespace {

class PseudoTerminal {
 public:
  PseudoTerminal() {
    grantpt(master);
    unlockpt(master);
    link = std::string{"serial:"} + ptsname(master) + "@57600";
  }
  PseudoTerminal(const PseudoTerminal&) = delete;
  PseudoTerminal& operator=(const PseudoTerminal&) = delete;
  ~PseudoTerminal() { close(master); }

  bool has_bytes() const {
    pollfd wanted{master, POLLIN, 0};
    return poll(&wanted, 1, 10) > 0 && (wanted.revents & POLLIN) != 0;
  }

  int master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
  std::string link;
};

class LiveLink : public testing::Test {
 protected:
  void start_recorder(const std::string& link) {
    recorder.setReadChannel(QProcess::StandardError);
    recorder.start(program_path("packwatch-cli").c_str(),
                   {"record", "--from", link.c_str(), "--log", log.c_str()});
    ASSERT_TRUE(recorder.waitForReadyRead());  // It says when it is listening.
  }
  void simulate(const std::string& link) {
    const auto trace = scratch.write("t.csv", "time_s,temp_4_c\n0,25\n1,50\n3,50\n");
    const Finished finished = run_program(
        "packwatch-sim", {"run", "solar", "--trace", trace, "--to", link, "--speed", "10"});
    EXPECT_EQ(finished.status, 0) << finished.errors;
  }
  void expect_all_recorded() {
    for (int tries = 0; tries < 200 && export_of(log).size() < 28; ++tries) QThread::msleep(100);
    kill(static_cast<pid_t>(recorder.processId()), SIGINT);
    ASSERT_TRUE(recorder.waitForFinished());
    EXPECT_EQ(recorder.exitStatus(), QProcess::NormalExit);
    EXPECT_EQ(recorder.exitCode(), 0);
    EXPECT_EQ(export_of(log).size(), 28);
    EXPECT_EQ(events_in(log, "trip").at(0).channel, 4);
  }

  Scratch scratch;
  std::string log = scratch.path("run.db");
  QProcess recorder;
};

TEST_F(LiveLink, UdpCarriesARunAndSigintEndsTheRecording) {
  QUdpSocket free_port;
  ASSERT_TRUE(free_port.bind(QHostAddress::LocalHost));
  const std::string link = "udp:127.0.0.1:" + std::to_string(free_port.localPort());
  free_port.close();
  start_recorder(link);
  simulate(link);
  expect_all_recorded();
}

TEST_F(LiveLink, SerialCarriesARunAndNothingGoesBack) {
  const PseudoTerminal car;
  const PseudoTerminal ground;
  start_recorder(ground.link);
  const std::jthread radio{[&](const std::stop_token& stop) {
    for (std::array<char, 512> bytes{}; !stop.stop_requested();) {
      const ssize_t count = car.has_bytes() ? read(car.master, bytes.data(), bytes.size()) : 0;
      if (count > 0) {
        EXPECT_EQ(write(ground.master, bytes.data(), static_cast<std::size_t>(count)), count);
      }
    }
  }};
  simulate(car.link);
  EXPECT_FALSE(ground.has_bytes());
  expect_all_recorded();
}

}  // namespace
}  // namespace packwatch::test
