packwatch_library(fuzz_targets FUZZED
  SOURCES targets.cpp
  PUBLIC db ground_import ground_view)

# One program holds every target, and PACKWATCH_FUZZ names the one to run.
if(TARGET precompiled_fuzzed)
  add_executable(packwatch-fuzz EXCLUDE_FROM_ALL main.cpp)
  target_link_libraries(packwatch-fuzz PRIVATE fuzz_targets -fsanitize=fuzzer)
else()
  packwatch_library(fuzz_main SOURCES main.cpp PRIVATE fuzz_targets)  # So that it is linted.
endif()
