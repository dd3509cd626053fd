packwatch_library(car_world
  SOURCES charger_model.cpp driver.cpp pack_model.cpp trouble.cpp
  PUBLIC car_protection common_profile)
