#include <gtest/gtest.h>

#include <cstdlib>

#include "tests/support/scratch.h"

int main(int argc, char** argv) {
  setenv("RC_PARAMS", "seed=2026", 0);  // Property tests try the same cases in every run.
  setenv("QT_QPA_PLATFORM", "offscreen", 1);
  // No test reads or writes the user's own maps, seals or logs.
  const packwatch::test::Scratch home;
  for (const char* const name : {"XDG_CONFIG_HOME", "XDG_DATA_HOME"})
    setenv(name, home.path(name).c_str(), 1);
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
