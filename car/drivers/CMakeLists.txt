packwatch_library(car_drivers PORTABLE
  SOURCES analog.cpp bq76pl536.cpp bq76pl536_link.cpp dividers.cpp ir155.cpp latch_store.cpp
          ltc681x.cpp ltc681x_link.cpp monitor.cpp outbox.cpp speed.cpp wired_board.cpp
  PUBLIC car_management car_protection car_telemetry)
