packwatch_library(judge WARM
  SOURCES bound.cpp hearing.cpp permission.cpp wire.cpp witness.cpp track.cpp transcript.cpp trial.cpp
          cause_rules.cpp deadline_rules.cpp hindrance_rules.cpp idle_rules.cpp latch_rules.cpp recovery_rules.cpp
          reporting_rules.cpp switching_rules.cpp shrink.cpp
          campaign.cpp census.cpp crew.cpp mending.cpp plots.cpp story.cpp teller.cpp troubles.cpp
  PUBLIC car_sim ground_receiver)

packwatch_program(packwatch-judge COLD
  SOURCES main.cpp
  PRIVATE common_cli judge)
add_dependencies(packwatch-judge firmware)

packwatch_program(test-judge TEST
  SOURCES judge_test.cpp rules_test.cpp
  PRIVATE judge test_main)
add_dependencies(test-judge firmware)
gtest_discover_tests(test-judge DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES)
