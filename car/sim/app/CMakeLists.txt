packwatch_library(car_sim_app
  SOURCES can_sink.cpp image_command.cpp link_sink.cpp panel.cpp panel_controls.cpp run_command.cpp
  PUBLIC car_sim Qt6::Widgets
  PRIVATE common_net Qt6::SerialPort)

packwatch_program(packwatch-sim
  SOURCES main.cpp
  PRIVATE car_sim_app common_cli)
