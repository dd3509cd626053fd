packwatch_library(car_circuit
  SOURCES circuit.cpp safety_hardware.cpp switchgear.cpp
  PUBLIC car_chips)
