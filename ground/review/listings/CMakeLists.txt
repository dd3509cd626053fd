packwatch_library(ground_listings COLD PUBLIC ground_review PRIVATE nlohmann_json::nlohmann_json)
