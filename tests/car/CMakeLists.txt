packwatch_tests(test-car
  SOURCES board/board_test.cpp drivers/real_chips_test.cpp drivers/sensing_test.cpp
          protection/cases_test.cpp protection/cross_check_test.cpp protection/deadline_test.cpp
          protection/latch_test.cpp protection/protection_test.cpp protection/recovery_test.cpp
          protection/shutdown_test.cpp protection/switching_test.cpp protection/systems_test.cpp
          protection/timers_test.cpp telemetry/telemetry_test.cpp)
add_dependencies(test-car firmware)

packwatch_tests(test-car-parts
  SOURCES board/image_test.cpp drivers/drivers_test.cpp drivers/latch_store_test.cpp
          management/charging_test.cpp sim/chip_emulators_test.cpp sim/scrutineer_test.cpp
          sim/simulator_test.cpp
  PRIVATE car_scrutineer nlohmann_json::nlohmann_json)
add_dependencies(test-car-parts firmware)

# The same tests again, on the image that a team would flash.
function(again_on_the_image program filter)
  gtest_discover_tests(${program} DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES TEST_PREFIX image.
    TEST_FILTER ${filter} PROPERTIES ENVIRONMENT PACKWATCH_TEST_IMAGE=1 ${ARGN})
endfunction()
again_on_the_image(test-car -Protection.*)
again_on_the_image(test-car-parts Cars/* COST 30)  # The longest of all, so they start first.

# For `./run coverage`: the car's tests, with a copy of car/protection that counts its branches.
get_target_property(protection_sources car_protection SOURCES)
list(TRANSFORM protection_sources PREPEND ${PROJECT_SOURCE_DIR}/car/protection/)
add_library(counted_protection OBJECT EXCLUDE_FROM_ALL ${protection_sources})
target_link_libraries(counted_protection PRIVATE common)
target_compile_options(counted_protection PRIVATE --coverage -O0 -fno-exceptions)
add_executable(test-coverage EXCLUDE_FROM_ALL
  $<TARGET_OBJECTS:counted_protection> $<TARGET_OBJECTS:test-car>)
target_link_libraries(test-coverage PRIVATE test_main test_support --coverage)
