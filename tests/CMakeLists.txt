find_package(benchmark REQUIRED)
find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)
configure_file(.clang-tidy .clang-tidy COPYONLY)

packwatch_precompile(precompiled_test HEADERS <gmock/gmock.h> PUBLIC GTest::gmock)
target_compile_options(precompiled_test PRIVATE -O0)

packwatch_library(test_basics WARM QT
  SOURCES support/programs.cpp support/running.cpp support/scratch.cpp
  PUBLIC common_text Qt6::Network)
target_compile_definitions(test_basics PRIVATE PACKWATCH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

packwatch_library(test_support
  SOURCES support/boots.cpp support/charge_error.cpp support/kills.cpp support/planted_pack.cpp
          support/crew_script.cpp support/crewed_station.cpp support/other_car.cpp
          support/scripted_link.cpp support/scripted_pit.cpp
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

add_subdirectory(car)
add_subdirectory(fuzz)
add_subdirectory(judge)
add_subdirectory(search)
add_subdirectory(station_judge)

packwatch_tests(test-common FOLDERS common db PRIVATE common_inspection)
add_dependencies(test-common firmware packwatch-cli)

packwatch_tests(test-sources FOLDERS ground/sources SOURCES fuzz/corpus_test.cpp
  PRIVATE fuzz_targets proto)
add_dependencies(test-sources packwatch-cli)

packwatch_tests(test-rules FOLDERS ground/rules PRIVATE ground_listings)

# The rest of ground/.
file(GLOB_RECURSE rest CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ground/*.cpp)
list(FILTER rest EXCLUDE REGEX "^ground/(sources|rules|fronts/window)/")
packwatch_tests(test-station SOURCES ${rest} PRIVATE ground_fit ground_plot ground_session)
add_dependencies(test-station firmware packwatch-cli)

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
