packwatch_library(car_protection PORTABLE
  SOURCES contactor_watch.cpp limit_watch.cpp protection.cpp shutdown_watch.cpp
          supervisor.cpp vetting.cpp
  PUBLIC common)
