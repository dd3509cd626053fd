add_subdirectory(world)
add_subdirectory(chips)
add_subdirectory(circuit)
add_subdirectory(emulator)

packwatch_library(car_sim
  SOURCES bad_radio.cpp driver_display.cpp host_processor.cpp scenario.cpp simulation.cpp trace.cpp
  PUBLIC car_emulator car_firmware)

add_subdirectory(scrutineer)
add_subdirectory(app)
