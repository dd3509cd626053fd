packwatch_library(ground_alarms
  SOURCES alarm_board.cpp conditions.cpp
  PUBLIC ground_pack)
