# Network plumbing that the simulator and the ground station both need.

packwatch_library(common_net COLD QT
  PUBLIC common_text Qt6::Network
  PRIVATE PkgConfig::Mosquitto Threads::Threads)
