packwatch_library(car_emulator
  SOURCES core.cpp emulator.cpp image.cpp peripheral_io.cpp peripherals.cpp
  PUBLIC car_circuit
  PRIVATE PkgConfig::Unicorn)
