packwatch_library(common_inspection
  SOURCES checker.cpp rating_checks.cpp retest.cpp rule_checks.cpp rule_set.cpp trip_tests.cpp
  PUBLIC common_profile)

packwatch_library(common_forms
  SOURCES forms.cpp
  PUBLIC common_inspection
  PRIVATE common_pdf)

file(GLOB rule_sets CONFIGURE_DEPENDS rules/*.toml)
packwatch_data(rules ${rule_sets})
