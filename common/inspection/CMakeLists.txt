packwatch_library(common_inspection COLD
  SOURCES bus_checks.cpp checker.cpp pack_rule_checks.cpp rating_checks.cpp recovery_checks.cpp
          retest.cpp rule_checks.cpp rule_set.cpp tier_checks.cpp trip_tests.cpp
          way_out_checks.cpp wiring_checks.cpp
  PUBLIC common_profile)

packwatch_library(common_forms COLD QT
  SOURCES forms.cpp
  PUBLIC common_inspection
  PRIVATE common_pdf)

file(GLOB rule_sets CONFIGURE_DEPENDS rules/*.toml)
packwatch_data(rules ${rule_sets})
