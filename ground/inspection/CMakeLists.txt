packwatch_library(ground_inspection
  SOURCES inspection_day.cpp seals.cpp
  PUBLIC common_inspection db ground_clearing)
