packwatch_library(ground_review
  SOURCES analysis.cpp cell_trends.cpp channel.cpp checklist_runs.cpp csv_export.cpp day_clock.cpp
          episodes.cpp history.cpp listings.cpp mcap_export.cpp mcap_writer.cpp near_misses.cpp
          replay.cpp supplemental_track.cpp trip_findings.cpp
  PUBLIC ground_station
  PRIVATE nlohmann_json::nlohmann_json proto ZLIB::ZLIB)
