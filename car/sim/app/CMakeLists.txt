packwatch_library(car_sim_app COLD QT
  SOURCES can_sink.cpp image_command.cpp link_sink.cpp panel.cpp panel_controls.cpp run_command.cpp
          scrutineer_command.cpp
  PUBLIC car_sim Qt6::Widgets
  PRIVATE car_scrutineer common_cli common_forms common_net nlohmann_json::nlohmann_json Qt6::SerialPort)

packwatch_program(packwatch-sim COLD
  SOURCES main.cpp
  PRIVATE car_sim_app common_cli)
