find_package(benchmark REQUIRED)
find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)
configure_file(.clang-tidy .clang-tidy COPYONLY)

packwatch_precompile(precompiled_test HEADERS <gmock/gmock.h> PUBLIC GTest::gmock)
target_compile_options(precompiled_test PRIVATE -O0)

packwatch_library(test_basics COLD QT
  SOURCES support/programs.cpp support/running.cpp support/scratch.cpp
  PUBLIC common_text Qt6::Network)
target_compile_definitions(test_basics PRIVATE PACKWATCH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

packwatch_library(test_support
  SOURCES support/boots.cpp support/charge_error.cpp support/kills.cpp support/planted_pack.cpp
          support/scripted_pit.cpp support/crew_script.cpp
          support/test_car.cpp support/traffic.cpp
  PUBLIC car_sim ground_view test_basics)

packwatch_library(test_main TEST
  SOURCES support/main.cpp
  PUBLIC GTest::gmock rapidcheck test_basics)

# All but the tests of the window also run under `./run sanitize`.
add_custom_target(without_windows)

# As packwatch_program, and FOLDERS adds every source in and below them.
function(packwatch_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "" "FOLDERS;SOURCES;PRIVATE")
  foreach(folder IN LISTS ARG_FOLDERS)
    file(GLOB_RECURSE found CONFIGURE_DEPENDS ${folder}/*.cpp)
    list(APPEND ARG_SOURCES ${found})
  endforeach()
  packwatch_program(${name} TEST SOURCES ${ARG_SOURCES} PRIVATE ${ARG_PRIVATE})
  target_link_libraries(${name} PRIVATE test_main)
  if(NOT name STREQUAL test-threads)
    target_link_libraries(${name} PRIVATE test_support)
  endif()
  if(NOT name STREQUAL test-window)
    add_dependencies(without_windows ${name})
    set(label PROPERTIES LABELS sanitized)
  endif()
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES ${label})
endfunction()

packwatch_tests(test-car
  SOURCES car/board_test.cpp car/deadline_test.cpp car/latch_test.cpp car/sensing_test.cpp
          car/shutdown_test.cpp car/switching_test.cpp car/systems_test.cpp car/telemetry_test.cpp
          car/cases_test.cpp car/cross_check_test.cpp car/recovery_test.cpp car/timers_test.cpp
          car/real_chips_test.cpp)
# The same tests again, on the image that a team would flash.
gtest_discover_tests(test-car DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES TEST_PREFIX image.
  PROPERTIES ENVIRONMENT PACKWATCH_TEST_IMAGE=1)
add_dependencies(test-car firmware)

packwatch_tests(test-car-parts
  SOURCES car/charging_test.cpp car/chip_emulators_test.cpp car/drivers_test.cpp car/image_test.cpp
          car/latch_store_test.cpp car/simulator_test.cpp)
add_dependencies(test-car-parts firmware)

packwatch_tests(test-protection SOURCES car/protection_test.cpp)

# For `./run coverage`: the car's tests, with a copy of car/protection that counts its branches.
get_target_property(protection_sources car_protection SOURCES)
list(TRANSFORM protection_sources PREPEND ${PROJECT_SOURCE_DIR}/car/protection/)
add_library(counted_protection OBJECT EXCLUDE_FROM_ALL ${protection_sources})
target_link_libraries(counted_protection PRIVATE common)
target_compile_options(counted_protection PRIVATE --coverage -O0 -fno-exceptions)
add_executable(test-coverage EXCLUDE_FROM_ALL
  $<TARGET_OBJECTS:counted_protection> $<TARGET_OBJECTS:test-car> $<TARGET_OBJECTS:test-protection>)
target_link_libraries(test-coverage PRIVATE test_main test_support --coverage)

add_subdirectory(fuzz)
add_subdirectory(judge)
add_subdirectory(search)

packwatch_tests(test-common FOLDERS common db PRIVATE common_inspection)
add_dependencies(test-common firmware packwatch-cli)

packwatch_tests(test-sources FOLDERS ground/sources SOURCES fuzz/corpus_test.cpp
  PRIVATE fuzz_targets proto)
add_dependencies(test-sources packwatch-cli)

packwatch_tests(test-rules FOLDERS ground/rules PRIVATE ground_listings)

packwatch_tests(test-station FOLDERS ground/station ground/review ground/view PRIVATE ground_plot)
add_dependencies(test-station firmware packwatch-cli)

packwatch_tests(test-scrutineer
  SOURCES end_to_end/scrutineer_test.cpp
  PRIVATE car_scrutineer nlohmann_json::nlohmann_json)
gtest_discover_tests(test-scrutineer DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES TEST_PREFIX image.
  TEST_FILTER Cars/* PROPERTIES ENVIRONMENT PACKWATCH_TEST_IMAGE=1)
add_dependencies(test-scrutineer firmware)

packwatch_tests(test-programs FOLDERS end_to_end)
add_dependencies(test-programs firmware packwatch-cli)

packwatch_library(test_window COLD QT
  SOURCES support/test_window.cpp
  PUBLIC ground_window test_support
  PRIVATE Qt6::Test)

packwatch_tests(test-window FOLDERS ground/fronts/window PRIVATE test_window Qt6::Test)
add_dependencies(test-window packwatch packwatch-cli)

packwatch_tests(test-threads FOLDERS threads PRIVATE common_net db window_widgets Qt6::Test)

add_subdirectory(bench)
