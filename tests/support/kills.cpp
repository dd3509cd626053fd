#include "tests/support/kills.h"

#include <QElapsedTimer>
#include <QThread>
#include <QUdpSocket>

#include <algorithm>
#include <iostream>
#include <list>
#include <map>
#include <random>

#include "common/net/direct.h"
#include "common/text/input_error.h"
#include "db/reader.h"
#include "db/writer.h"
#include "tests/support/running.h"
#include "tests/support/test_car.h"

namespace packwatch::test {
namespace {

struct Victim {
  Victim(std::string path, Millis lifetime)
      : log(std::move(path)),
        address(free_loopback_port()),
        dies_at(lifetime),
        recorder("packwatch-cli", {"record", "--from", "udp:" + address, "--log", log}) {
    if (!recorder.says("Recording")) throw std::runtime_error(recorder.errors());
  }

  std::string log;
  std::string address;
  Millis dies_at;
  Running recorder;
  bool dead = false;
};

/// `sent` has the real time at which each snapshot was sent, by its own time.
void examine(const Victim& victim, std::map<Millis, Millis> sent, KillOutcome& outcome) {
  ++outcome.logs;
  try {
    const db::Connection connection{victim.log, db::Connection::Mode::read_only};
    std::string verdict;
    if (db::Statement check = connection.prepare("PRAGMA integrity_check"); check.step())
      check.read(verdict);
    outcome.unsound += verdict == "ok" ? 0 : 1;
    db::Reader{victim.log}.for_each_snapshot({}, db::Reader::end_of_time,
                                             [&](const Snapshot& kept) { sent.erase(kept.time); });
    const db::Writer carries_on{victim.log};
  } catch (const std::runtime_error& error) {
    std::cerr << error.what() << '\n';
    ++outcome.unsound;
  }
  if (!sent.empty())
    outcome.oldest_lost = std::max(outcome.oldest_lost, victim.dies_at - sent.begin()->second);
}

}  // namespace

void kill_recorders(int count, std::uint32_t seed, KillOutcome& outcome) {
  const Scratch scratch;
  std::mt19937 random{seed};
  std::list<Victim> victims;
  for (int i = 0; i < count; ++i)
    victims.emplace_back(scratch.path(std::to_string(i) + ".db"),
                         Millis{static_cast<std::int64_t>(random() % 3000)});

  TestCar car;
  const Millis start = car.now();
  Direct<QUdpSocket> socket;
  car.also_to = [&](Bytes frame) {
    for (const Victim& victim : victims) {
      const auto port =
          static_cast<quint16>(std::stoi(victim.address.substr(victim.address.find(':') + 1)));
      if (!victim.dead)
        socket.writeDatagram(reinterpret_cast<const char*>(frame.data()), std::ssize(frame),
                             QHostAddress::LocalHost, port);
    }
  };
  std::map<Millis, Millis> sent;
  QElapsedTimer clock;
  for (clock.start(); !std::ranges::all_of(victims, &Victim::dead); QThread::msleep(1)) {
    const Millis now{clock.elapsed()};
    const std::size_t before = car.heard.live.size();
    if (car.now() - start < now) car.run_for(cycle_period);
    if (car.heard.live.size() > before) sent[car.heard.live.back().time] = now;
    for (Victim& victim : victims) {
      if (victim.dead || now < victim.dies_at) continue;
      victim.recorder.kill_outright();
      victim.dies_at = now;
      victim.dead = true;
    }
  }
  for (Victim& victim : victims) {
    victim.recorder.stop();  // Its lock on the log lasts until it has gone.
    examine(victim, sent, outcome);
  }
}

}  // namespace packwatch::test
