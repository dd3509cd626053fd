// What crosses threads, in a program small enough to build a third time for the thread sanitizer.
#include <gtest/gtest.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <QApplication>
#include <QPushButton>
#include <QTest>

#include <csignal>
#include <future>

#include "common/net/mqtt_client.h"
#include "db/reader.h"
#include "db/writer.h"
#include "ground/fronts/window/widgets/job_bar.h"
#include "ground/fronts/window/widgets/text.h"
#include "tests/support/running.h"

namespace packwatch::test {
namespace {

/// Not a `Running`, because the way that QProcess starts a program crashes the thread sanitizer.
class Broker {
 public:
  explicit Broker(std::string settings) {
    std::string program = "/usr/sbin/mosquitto";
    std::string flag = "-c";
    const std::array<char*, 4> words{program.data(), flag.data(), settings.data()};
    if (posix_spawn(&process_, program.c_str(), nullptr, nullptr, words.data(), environ) != 0)
      throw std::runtime_error(program + " did not start");
  }
  ~Broker() {
    kill(process_, SIGKILL);
    waitpid(process_, nullptr, 0);
  }
  Broker(const Broker&) = delete;
  Broker& operator=(const Broker&) = delete;

 private:
  pid_t process_ = 0;
};

TEST(Threads, AReaderSeesOnlyWholeCommitsWhileTheWriterWorks) {
  const Scratch scratch;
  const std::string log = scratch.path("run.db");
  constexpr int snapshots = 20'000;
  db::Writer writer{log};
  std::future<bool> reading = std::async(std::launch::async, [&] {
    bool whole = true;
    for (Millis last; last < snapshot_period * snapshots && writer.failure().empty();) {
      db::Reader{log}.for_each_snapshot(
          last + 1_ms, db::Reader::end_of_time, [&](const Snapshot& each) {
            whole = whole && each.time == last + snapshot_period && each.cells.size() == 28;
            last = each.time;
          });
    }
    return whole;
  });
  for (int count = 1; count <= snapshots; ++count) {
    writer.add(Snapshot{.time = snapshot_period * count, .cells = {28, 3700_mV}});
    writer.wait_for_room();
    if (count % 5000 == 0) {
      EXPECT_TRUE(writer.sync(60_s));
    }
  }
  EXPECT_TRUE(reading.get());
}

TEST(Threads, MqttClientsPassMessagesWhileTheyAreAsked) {
  const Scratch scratch;
  const std::string place = free_loopback_port();
  const Broker broker{
      scratch.write("broker.conf", "log_dest none\nallow_anonymous true\nlistener " +
                                       place.substr(place.find(':') + 1) + " 127.0.0.1\n")};
  const LinkAddress address = parse_link_address("mqtt://" + place + "/team");
  std::atomic<int> received = 0;
  const MqttClient listener{address, [&](Bytes /*message*/) { ++received; }};
  MqttClient sender{address};
  EXPECT_TRUE(soon([&] {
    sender.publish(std::array<std::uint8_t, 3>{1, 2, 3});
    return listener.trouble().empty() && received >= 5;
  }));
}

TEST(Threads, AJobEndsOnTheWindowsThreadOrIsCancelled) {
  int count = 0;
  const QApplication application{count, nullptr};
  ground::ui::JobBar jobs;
  std::vector<int> finished;
  const auto start = [&](const char* name, int number, bool endless) {
    jobs.start(name, [&finished, number, endless](const Pace& pace) {
      for (int step = 0; endless || step == 0; step = 1) pace(0.5);
      return [&finished, number] { finished.push_back(number); };
    });
  };
  start("Opening", 1, true);
  start("Opening", 2, false);
  start("Writing", 3, true);
  jobs.findChild<QPushButton*>("cancel_job")->click();
  while (jobs.busy()) QTest::qWait(1);
  EXPECT_EQ(finished, std::vector{2});
  EXPECT_TRUE(jobs.findChild<QLabel*>("review_notice")->text().startsWith("Cancelled"));
}

}  // namespace
}  // namespace packwatch::test
