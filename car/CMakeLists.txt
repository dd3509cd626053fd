add_subdirectory(protection)
add_subdirectory(management)
add_subdirectory(telemetry)
add_subdirectory(drivers)

packwatch_library(car_firmware PORTABLE
  SOURCES firmware.cpp
  PUBLIC car_drivers car_protection car_management car_telemetry)

add_subdirectory(sim)

file(GLOB profiles CONFIGURE_DEPENDS profiles/*.toml)
packwatch_data(profiles ${profiles})

add_subdirectory(board)
