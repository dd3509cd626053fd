packwatch_library(car_management PORTABLE
  SOURCES allowed_current.cpp balancer.cpp charge_control.cpp charge_counter.cpp charge_filter.cpp management.cpp
  PUBLIC car_telemetry)
