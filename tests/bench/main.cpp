#include <benchmark/benchmark.h>
#include <fmt/core.h>
#include <fmt/format.h>

#include <cstdio>
#include <cstdlib>
#include <map>

#include "tests/bench/bench.h"
#include "tests/bench/children.h"

namespace packwatch::bench {
namespace {

std::map<std::string, void (*)()>& groups() {
  static std::map<std::string, void (*)()> all;
  return all;
}

int missed = 0;

struct Stopwatch final : benchmark::BenchmarkReporter {
  bool ReportContext(const Context& /*context*/) override { return true; }
  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.aggregate_name == "median") seconds = run.GetAdjustedRealTime();
    }
  }
  double seconds = 0;
};

void print(const std::string& what, double value, const std::string& unit,
           const std::string& verdict) {
  fmt::print("  {:<64}{:>12.2f} {:<13}{}\n", what, value, unit, verdict);
  std::fflush(stdout);
}

std::string verdict(bool met, const char* bound, double target) {
  missed += met ? 0 : 1;
  return fmt::format("{}: {} {}", met ? "met" : "MISSED", bound, target);
}

}  // namespace

Group::Group(const char* name, void (*run)()) { groups()[name] = run; }

double seconds_for(const std::function<void()>& work) {
  benchmark::ClearRegisteredBenchmarks();
  benchmark::RegisterBenchmark("work",
                               [&](benchmark::State& state) {
                                 while (state.KeepRunning()) work();
                               })
      ->UseRealTime()
      ->Unit(benchmark::kSecond)
      ->Repetitions(5);
  Stopwatch stopwatch;
  benchmark::RunSpecifiedBenchmarks(&stopwatch);
  return stopwatch.seconds;
}

void figure(const std::string& what, double value, const std::string& unit) {
  print(what, value, unit, "");
}

void at_most(double target, const std::string& what, double value, const std::string& unit) {
  print(what, value, unit, verdict(value <= target, "at most", target));
}

void at_least(double target, const std::string& what, double value, const std::string& unit) {
  print(what, value, unit, verdict(value >= target, "at least", target));
}

}  // namespace packwatch::bench

/// An argument names the one group to run.
int main(int argc, char** argv) {
  using namespace packwatch::bench;
  setenv("QT_QPA_PLATFORM", "offscreen", 1);
  setenv("QT_LOGGING_RULES", "default.warning=false", 0);
  if (argc == 4 && std::string_view{argv[1]} == "--child") {
    Child::serve(argv[2], argv[3]);
    return 0;
  }
  if (argc > 1 && !groups().contains(argv[1])) {
    fmt::print(stderr, "The groups are:\n");
    for (const auto& group : groups()) fmt::print(stderr, "  {}\n", group.first);
    return 2;
  }
  for (const auto& [name, run] : groups()) {
    if (argc > 1 && name != argv[1]) continue;
    fmt::print("{}\n", name);
    run();
  }
  return missed == 0 ? 0 : 1;
}
