packwatch_library(station_judge WARM
  SOURCES tape.cpp evidence.cpp words.cpp hearing.cpp transcript.cpp
          alarm_rules.cpp banner_rules.cpp finding_rules.cpp needless_rules.cpp record_rules.cpp
          campaign.cpp car_story.cpp ground_story.cpp shrink.cpp
  PUBLIC judge test_support)

packwatch_program(packwatch-station-judge COLD
  SOURCES main.cpp
  PRIVATE common_cli station_judge)

packwatch_program(test-station-judge TEST
  SOURCES judge_test.cpp rules_test.cpp
  PRIVATE station_judge test_main)
gtest_discover_tests(test-station-judge DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES)
