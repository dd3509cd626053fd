#include "tests/support/running.h"

#include <QTcpServer>
#include <QThread>
#include <QUdpSocket>

#include <algorithm>
#include <csignal>

#include "common/net/direct.h"

namespace packwatch::test {

Running::Running(const std::string& program, const std::vector<std::string>& arguments) {
  QStringList words;
  for (const std::string& argument : arguments) words.append(QString::fromStdString(argument));
  process_.setReadChannel(QProcess::StandardError);
  process_.start(QString::fromStdString(program_path(program)), words);
  if (!process_.waitForReadyRead()) throw std::runtime_error(program + " did not start");
}

Running::~Running() { stop(); }

const std::string& Running::errors() {
  process_.waitForReadyRead(1);
  return errors_ += process_.readAll().toStdString();
}

std::size_t Running::times_said(const std::string& words) {
  return static_cast<std::size_t>(QByteArray::fromStdString(errors()).count(words.c_str()));
}

bool Running::says(const std::string& words, std::size_t times) {
  return soon([&] { return times_said(words) >= times; });
}

void Running::send(int signal) {
  if (process_.state() == QProcess::Running) kill(static_cast<pid_t>(process_.processId()), signal);
}

int Running::stop() {
  send(SIGINT);
  process_.waitForFinished();
  return process_.exitStatus() == QProcess::NormalExit ? process_.exitCode() : -1;
}

bool soon(const std::function<bool()>& condition) {
  for (int tries = 0; tries < 600; ++tries, QThread::msleep(50)) {
    if (condition()) return true;
  }
  return false;
}

std::string free_loopback_port() {
  for (;;) {
    Direct<QTcpServer> probe;
    if (!probe.listen(QHostAddress::LocalHost)) throw std::runtime_error("no port is free");
    if (Direct<QUdpSocket>{}.bind(QHostAddress::LocalHost, probe.serverPort(),
                                  QUdpSocket::DontShareAddress))
      return "127.0.0.1:" + std::to_string(probe.serverPort());
  }
}

void simulate_a_trip(const Scratch& scratch, int sensor,
                     const std::vector<std::string>& arguments) {
  const std::string csv =
      "time_s,temp_" + std::to_string(sensor) + "_c\n0,25\n1,50\n2.5,51\n3,51\n";
  std::vector<std::string> all{"run",     "solar", "--trace", scratch.write("t.csv", csv),
                               "--speed", "10"};
  all.insert(all.end(), arguments.begin(), arguments.end());
  if (const Finished run = run_program("packwatch-sim", all); run.status != 0)
    throw std::runtime_error(run.errors);
}

bool trip_reaches(const std::string& log, int sensor) {
  return soon([&] {
    const std::vector<Row> rows = export_of(log);
    return std::ranges::count(events_in(log, "trip"), sensor, &ListedEvent::channel) == 1 &&
           rows.back().at("temp_" + std::to_string(sensor) + "_c") == "51.0";
  });
}

}  // namespace packwatch::test
