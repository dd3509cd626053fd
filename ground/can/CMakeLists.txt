packwatch_library(ground_can
  SOURCES blf.cpp can_log.cpp candump_lines.cpp dbc.cpp dbc_parser.cpp decode_csv.cpp tool_lines.cpp
  PUBLIC ground_receiver
  PRIVATE ZLIB::ZLIB)
