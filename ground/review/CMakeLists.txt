packwatch_library(ground_review
  PUBLIC rule_endurance rule_health rule_trips
  PRIVATE nlohmann_json::nlohmann_json proto ZLIB::ZLIB)
