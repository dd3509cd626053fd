# From bytes to telemetry.
packwatch_library(ground_receiver
  SOURCES adapter_formats.cpp assembler.cpp decoder.cpp link_meter.cpp receiver.cpp timeline.cpp
  PUBLIC ground_pack
  PRIVATE proto)

# Where the bytes come from.
packwatch_library(ground_link MOC
  SOURCES link.h device_link.cpp file_link.cpp link.cpp serial_link.cpp server_links.cpp
          socketcan_link.cpp udp_link.cpp
  PUBLIC common_text Qt6::Core
  PRIVATE common_net ground_receiver PkgConfig::SocketCan Qt6::SerialPort)
