#pragma once

#include <functional>
#include <string>

// `./run bench`: each figure beside a baseline from the same run, and its target if it has one.

namespace packwatch::bench {

/// Adds a group of figures to the run. Declare one at namespace scope.
struct Group {
  Group(const char* name, void (*run)());
};

/// The wall time of one call of `work`, as the median of five runs of Google Benchmark.
double seconds_for(const std::function<void()>& work);

void figure(const std::string& what, double value, const std::string& unit);
/// These two make the run fail if the target is missed.
void at_most(double target, const std::string& what, double value, const std::string& unit);
void at_least(double target, const std::string& what, double value, const std::string& unit);

}  // namespace packwatch::bench
