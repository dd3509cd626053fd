packwatch_library(car_chips
  SOURCES bq76pl536_chain.cpp instruments.cpp ltc681x_chain.cpp
  PUBLIC car_drivers car_world)
