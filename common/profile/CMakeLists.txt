packwatch_library(common_profile
  SOURCES limit_section.cpp profile.cpp
  PUBLIC common_text)
