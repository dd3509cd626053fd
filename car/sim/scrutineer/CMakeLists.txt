packwatch_library(car_scrutineer COLD
  SOURCES behaviour_checks.cpp rig.cpp scrutineer.cpp trip_point.cpp
  PUBLIC car_sim common_inspection)
