#include "tests/bench/children.h"

#include <fmt/format.h>

#include <chrono>
#include <map>
#include <sstream>

#include "tests/support/programs.h"

namespace packwatch::bench {
namespace {

std::map<std::string, Child::Work>& children() {
  static std::map<std::string, Child::Work> all;
  return all;
}

}  // namespace

Child::Child(const char* name, Work work) : name_(name) { children()[name] = work; }

Numbers Child::run(const std::string& argument) const {
  const test::Finished child = test::run_program("packwatch-bench", {"--child", name_, argument});
  if (child.status != 0) throw std::runtime_error(std::string{name_} + " failed: " + child.errors);
  std::istringstream text{child.output};
  return {std::istream_iterator<double>{text}, {}};
}

void Child::serve(const std::string& name, const std::string& argument) {
  for (const double number : children().at(name)(argument)) fmt::print("{}\n", number);
}

double megabytes(const std::string& which) {
  const std::string status = test::bytes_of("/proc/self/status");
  return std::stod(status.substr(status.find(which + ":") + which.size() + 1)) * 1024 / 1e6;
}

double steady_seconds() {
  return std::chrono::duration<double>{std::chrono::steady_clock::now().time_since_epoch()}.count();
}

}  // namespace packwatch::bench
