#include <fmt/format.h>

#include "tests/bench/bench.h"
#include "tests/support/planted_pack.h"
#include "tests/support/programs.h"

namespace packwatch::bench {
namespace {

using Weakness = sim::PackModel::Weakness;

/// The least of `sizes` from which on each of 12 packs has its weak module named, and nothing else.
double smallest_found(const std::string& kind, const std::vector<double>& sizes,
                      Weakness (*weakness)(double)) {
  double smallest = NAN;
  for (const double size : sizes) {
    for (std::uint32_t seed = 1; seed <= 12; ++seed) {
      const int cell = static_cast<int>(seed * 11 % 28) + 1;
      if (test::PlantedDay{seed, cell, weakness(size)}.warnings() !=
          std::vector{fmt::format("{} {}", kind, cell)})
        return smallest;
    }
    smallest = size;
  }
  return smallest;
}

void run_findings() {
  if (test::drive_cycle("25degC_US06").empty())
    return fmt::print("  skipped: the shared data is absent\n");
  figure("smallest extra resistance that is always named",
         smallest_found("high_resistance", {60, 50, 40, 35, 30, 25, 20},
                        [](double size) { return Weakness{.resistance = 1 + size / 100}; }),
         "%");
  figure("smallest loss of capacity that is always named",
         smallest_found("low_capacity", {15, 10, 8, 7, 6, 5, 4},
                        [](double size) { return Weakness{.capacity = 1 - size / 100}; }),
         "%");
  figure("smallest leak that is always named, of a 190 Ah module",
         smallest_found("self_discharge", {2, 1.5, 1, 0.8, 0.6, 0.5, 0.4, 0.3, 0.2},
                        [](double size) { return Weakness{.leak_a = size}; }),
         "A");
  double false_alarms = 0;
  for (std::uint32_t seed = 101; seed <= 150; ++seed)
    false_alarms += static_cast<double>(test::PlantedDay{seed}.warnings().size());
  at_most(0, "baseline: warnings over 50 healthy packs", false_alarms, "");
}

const Group findings_group{"findings", run_findings};

}  // namespace
}  // namespace packwatch::bench
