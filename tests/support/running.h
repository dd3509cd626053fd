#pragma once

#include <QProcess>

#include <functional>

#include "tests/support/programs.h"

namespace packwatch::test {

/// A program that runs beside the test.
class Running {
 public:
  /// Returns once the program has said something on standard error.
  Running(const std::string& program, const std::vector<std::string>& arguments);
  ~Running();

  /// All that it has said so far.
  const std::string& errors();
  /// Whether it says `words`, for the `times`th time, soon.
  bool says(const std::string& words, std::size_t times = 1);
  std::size_t times_said(const std::string& words);
  /// Interrupts it, and returns its exit status.
  int stop();
  void send(int signal);

  /// As a power cut or a crash would.
  void kill_outright() { process_.kill(); }

 private:
  QProcess process_;
  std::string errors_;
};

/// Whether `condition` comes true within half a minute.
bool soon(const std::function<bool()>& condition);
/// "127.0.0.1:PORT", with a port that nothing is using, for TCP or for UDP.
std::string free_loopback_port();
/// Three seconds of `solar` in which `sensor` overheats, sent with these arguments.
void simulate_a_trip(const Scratch& scratch, int sensor, const std::vector<std::string>& arguments);
/// Whether that trip, and the run's last snapshot, reach the log soon.
bool trip_reaches(const std::string& log, int sensor);

}  // namespace packwatch::test
