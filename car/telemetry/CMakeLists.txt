packwatch_library(car_telemetry PORTABLE
  SOURCES display.cpp encoder.cpp freeze_frame.cpp history.cpp sender.cpp
  PUBLIC car_protection)
target_include_directories(car_telemetry SYSTEM PRIVATE ${PROTOZERO_INCLUDE_DIR})

# protozero's headers contain `throw`, though only in code that the encoder never uses.
target_compile_options(car_telemetry PRIVATE -fexceptions)
