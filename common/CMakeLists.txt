packwatch_library(common PORTABLE FUZZED
  SOURCES config.cpp config_block.cpp crc.cpp frame.cpp)

add_subdirectory(text)
add_subdirectory(records)
add_subdirectory(measures)
add_subdirectory(profile)
add_subdirectory(cli)
add_subdirectory(net)
add_subdirectory(pdf)
add_subdirectory(inspection)
