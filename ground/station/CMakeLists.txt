packwatch_library(ground_station
  SOURCES headline.cpp scene.cpp station.cpp
  PUBLIC db ground_charging ground_health ground_import ground_inspection ground_receiver)

packwatch_library(ground_session MOC
  SOURCES forwarder.cpp session.cpp stop_signals.cpp
  PUBLIC common_net ground_link ground_station)
