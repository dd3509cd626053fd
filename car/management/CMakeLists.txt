packwatch_library(car_management PORTABLE
  SOURCES charge_counter.cpp
  PUBLIC common)
