#include "common/cli/terminal_pace.h"

#include <fmt/format.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <memory>

namespace packwatch {
namespace {

volatile std::sig_atomic_t interrupted = 0;

class ProgressLine {
 public:
  explicit ProgressLine(std::string doing) : doing_(std::move(doing)) {}
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() {
    if (shown_) std::fputs("\r\033[K", stderr);
  }

  void show(double share) {
    const auto now = std::chrono::steady_clock::now();
    if (!on_terminal_ || now - last_ < std::chrono::milliseconds{300}) return;
    last_ = now;
    shown_ = true;
    fmt::print(stderr, "{} {:3.0f} %\r", doing_, 100 * share);
  }

 private:
  std::string doing_;
  bool on_terminal_ = isatty(STDERR_FILENO) != 0;
  bool shown_ = false;
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

}  // namespace

Pace terminal_pace(const std::string& doing) {
  struct sigaction stop {};
  stop.sa_handler = [](int /*signal*/) { interrupted = 1; };
  stop.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &stop, nullptr);
  return [line = std::make_shared<ProgressLine>(doing)](double share) {
    if (interrupted != 0) throw Cancelled{};
    line->show(share);
  };
}

}  // namespace packwatch
