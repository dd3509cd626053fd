#include <gtest/gtest.h>

#include <filesystem>

#include "tests/fuzz/targets.h"
#include "tests/support/scratch.h"

namespace packwatch::test {
namespace {

TEST(FuzzCorpus, EverySeedAndEveryPastFindingIsHandled) {
  for (const auto& [name, target] : fuzz_targets()) {
    int files = 0;
    for (const auto& entry :
         std::filesystem::directory_iterator(source_file("tests/fuzz/corpus/" + name))) {
      const std::string text = bytes_of(entry.path());
      const std::vector<std::uint8_t> bytes{text.begin(), text.end()};
      const auto feed = target;
      EXPECT_NO_THROW(feed(bytes)) << entry.path();
      ++files;
    }
    EXPECT_GT(files, 0) << name;
  }
}

}  // namespace
}  // namespace packwatch::test
