packwatch_library(ground_clearing
  SOURCES advice.cpp checklist.cpp clearing.cpp outcome.cpp people.cpp progress.cpp
          telemetry_check.cpp walkthrough.cpp
  PUBLIC ground_pack
  PRIVATE Qt6::Core)

packwatch_data(checklists clearing.toml)
