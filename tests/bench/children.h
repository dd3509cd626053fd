#pragma once

#include <string>
#include <vector>

// A figure of memory or of start-up needs a process of its own.

namespace packwatch::bench {

using Numbers = std::vector<double>;

/// Work that the benchmark can start itself again to do. Declare one at namespace scope.
class Child {
 public:
  using Work = Numbers (*)(const std::string& argument);

  Child(const char* name, Work work);
  Numbers run(const std::string& argument) const;

  /// For main().
  static void serve(const std::string& name, const std::string& argument);

 private:
  const char* name_;
};

/// Of this process: "VmRSS" now, or "VmHWM" at the most.
double megabytes(const std::string& which);
/// The same in every process.
double steady_seconds();

}  // namespace packwatch::bench
