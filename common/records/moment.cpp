#include "common/records/moment.h"

#include <array>
#include <ctime>

namespace packwatch {
namespace {

Millis read_clock(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return {time.tv_sec * 1000 + time.tv_nsec / 1'000'000};
}

}  // namespace

Moment moment_now() { return {read_clock(CLOCK_BOOTTIME), read_clock(CLOCK_REALTIME)}; }

std::string wall_text(Millis wall, const char* format) {
  const std::time_t seconds = wall.count / 1000;
  std::tm local{};
  localtime_r(&seconds, &local);
  std::array<char, 64> text{};
  return {text.data(), std::strftime(text.data(), text.size(), format, &local)};
}

}  // namespace packwatch
