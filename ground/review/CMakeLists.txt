packwatch_library(ground_review
  SOURCES csv_export.cpp listings.cpp output_file.cpp
  PUBLIC db
  PRIVATE nlohmann_json::nlohmann_json)
