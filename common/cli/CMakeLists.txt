packwatch_library(common_cli
  SOURCES command_line.cpp terminal_pace.cpp
  PUBLIC common_text
  PRIVATE CLI11::CLI11)
