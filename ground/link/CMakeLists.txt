# From bytes to telemetry.
packwatch_library(ground_receiver
  SOURCES assembler.cpp decoder.cpp receiver.cpp timeline.cpp
  PUBLIC ground_pack
  PRIVATE proto)

# Where the bytes come from.
packwatch_library(ground_link MOC
  SOURCES link.h file_link.cpp link.cpp serial_link.cpp udp_link.cpp
  PUBLIC common_text Qt6::Core
  PRIVATE Qt6::Network Qt6::SerialPort)
