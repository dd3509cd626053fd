find_package(benchmark REQUIRED)
find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)
configure_file(.clang-tidy .clang-tidy COPYONLY)

packwatch_library(test_basics
  SOURCES support/programs.cpp support/running.cpp support/scratch.cpp
  PUBLIC common_text Qt6::Network)
target_compile_definitions(test_basics PRIVATE PACKWATCH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

packwatch_library(test_support
  SOURCES support/boots.cpp support/charge_error.cpp support/kills.cpp support/planted_pack.cpp
          support/test_car.cpp support/traffic.cpp
  PUBLIC car_sim ground_station test_basics)

packwatch_library(test_main
  SOURCES support/main.cpp
  PUBLIC GTest::gmock rapidcheck test_basics)

# All but the tests of the window also run under `./run sanitize`.
add_custom_target(without_windows)

function(packwatch_tests name)
  packwatch_program(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE test_main)
  target_compile_options(${name} PRIVATE -O0)  # Builds sooner; the code under test stays optimised.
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

packwatch_tests(test-ground
  SOURCES common/frame_test.cpp common/profile_test.cpp common/text_test.cpp db/log_test.cpp
          ground/alarms_test.cpp ground/charge_test.cpp
          ground/clearing_test.cpp ground/link_formats_test.cpp
          ground/outage_test.cpp ground/protocol_test.cpp
  PRIVATE proto)

packwatch_tests(test-review
  SOURCES common/checker_test.cpp common/dead_ends_test.cpp common/released_profiles_test.cpp
          common/rule_sets_test.cpp common/tiers_test.cpp
          fuzz/corpus_test.cpp ground/can_files_test.cpp
          ground/findings_test.cpp ground/history_test.cpp ground/import_test.cpp
          ground/nothing_lost_test.cpp ground/other_bms_test.cpp ground/recovery_test.cpp
          ground/unheard_trips_test.cpp
  PRIVATE fuzz_targets ground_plot)
add_dependencies(test-review firmware packwatch-cli)

packwatch_tests(test-programs
  SOURCES end_to_end/cell_model_test.cpp end_to_end/command_line_test.cpp
          end_to_end/drive_cycles_test.cpp
          end_to_end/live_links_test.cpp end_to_end/sharing_test.cpp end_to_end/kill_test.cpp
          end_to_end/old_formats_test.cpp end_to_end/outputs_test.cpp)
add_dependencies(test-programs firmware packwatch-cli)

packwatch_library(test_window
  SOURCES support/test_window.cpp
  PUBLIC ground_ui test_support
  PRIVATE Qt6::Test)

packwatch_tests(test-window
  SOURCES end_to_end/review_window_test.cpp end_to_end/window_test.cpp
  PRIVATE test_window Qt6::Test)
add_dependencies(test-window packwatch packwatch-cli)

packwatch_tests(test-threads
  SOURCES threads_test.cpp
  PRIVATE common_net db ground_ui_parts Qt6::Test)

packwatch_program(packwatch-bench
  SOURCES bench/boots_bench.cpp
          bench/charge_bench.cpp bench/children.cpp bench/decode_bench.cpp bench/findings_bench.cpp
          bench/firmware_bench.cpp bench/kills_bench.cpp bench/latency_bench.cpp bench/main.cpp
          bench/race_bench.cpp bench/review_bench.cpp bench/telemetry_bench.cpp
  PRIVATE benchmark::benchmark test_window QCustomPlotQt6::QCustomPlotQt6 Qt6::PrintSupport Qt6::Test)
target_compile_definitions(packwatch-bench PRIVATE QCUSTOMPLOT_USE_LIBRARY)
add_dependencies(packwatch-bench firmware packwatch-cli)
