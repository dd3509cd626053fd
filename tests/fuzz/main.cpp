#include <cstdlib>

#include "tests/fuzz/targets.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const name = std::getenv("PACKWATCH_FUZZ");
  static const auto target = packwatch::test::fuzz_targets().at(name ? name : "");
  target({data, size});
  return 0;
}
