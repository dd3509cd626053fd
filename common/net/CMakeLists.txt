# Network plumbing that the simulator and the ground station both need.
packwatch_library(common_net
  SOURCES hosts.cpp mqtt_client.cpp outlet.cpp
  PUBLIC common_text Qt6::Network
  PRIVATE PkgConfig::Mosquitto Threads::Threads)
