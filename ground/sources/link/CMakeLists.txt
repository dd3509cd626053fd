packwatch_library(ground_link COLD QT MOC
  PUBLIC ground_can Qt6::Core
  PRIVATE common_net PkgConfig::SocketCan Qt6::SerialPort)
