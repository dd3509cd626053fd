#pragma once

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>

#include "tests/support/test_car.h"

namespace packwatch::test {

/// Runs `test` in a copy of this process, and fails if that does.
inline void in_a_copy(const std::function<void()>& test) {
  std::fflush(nullptr);
  const pid_t child = fork();
  ASSERT_GE(child, 0);
  if (child == 0) {
    try {
      test();
    } catch (const std::exception& error) {
      ADD_FAILURE() << error.what();
    }
    std::fflush(nullptr);
    _exit(testing::Test::HasFailure() ? 1 : 0);
  }
  int status = -1;
  ASSERT_EQ(waitpid(child, &status, 0), child);
  EXPECT_EQ(status, 0);
}

/// Gives `test` a car that has just started, for each phase below `span`. The image starts slowly
/// and always alike, so it starts once, and each phase gets a copy.
inline void for_each_phase(const Profile& profile, Millis span,
                           const std::function<void(TestCar&, Millis)>& test) {
  std::optional<TestCar> car;
  for (Millis phase; phase < span; phase += phase_step()) {
    SCOPED_TRACE(profile.name() + " at phase " + std::to_string(phase.count));
    if (!testing_image()) {
      test(car.emplace(profile), phase);
      continue;
    }
    TestCar& started = car ? *car : car.emplace(profile);
    in_a_copy([&] { test(started, phase); });
  }
}

}  // namespace packwatch::test
