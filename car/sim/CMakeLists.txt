packwatch_library(car_sim
  SOURCES chips/bq76pl536_chain.cpp chips/instruments.cpp chips/ltc681x_chain.cpp
          emulator/emulator.cpp emulator/image.cpp emulator/peripheral_io.cpp
          emulator/peripherals.cpp
          bad_radio.cpp charger_model.cpp circuit.cpp
          driver.cpp driver_display.cpp host_processor.cpp pack_model.cpp
          safety_hardware.cpp scenario.cpp simulation.cpp switchgear.cpp trace.cpp trouble.cpp
  PUBLIC car_firmware common_profile
  PRIVATE PkgConfig::Unicorn)

add_subdirectory(scrutineer)
add_subdirectory(app)
