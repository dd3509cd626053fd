packwatch_library(ground_review
  SOURCES csv_export.cpp listings.cpp
  PUBLIC db
  PRIVATE nlohmann_json::nlohmann_json)
