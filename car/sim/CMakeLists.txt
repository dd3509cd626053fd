packwatch_library(car_sim
  SOURCES driver.cpp pack_model.cpp scenario.cpp simulated_board.cpp simulation.cpp switchgear.cpp
          trace.cpp trouble.cpp
  PUBLIC car_firmware common_profile)

add_subdirectory(app)
