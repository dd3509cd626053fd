packwatch_library(ground_review PUBLIC ground_rules rule_health PRIVATE proto ZLIB::ZLIB)

add_subdirectory(listings)
