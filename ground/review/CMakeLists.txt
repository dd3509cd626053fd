packwatch_library(ground_review WARM PUBLIC ground_rules rule_health PRIVATE proto ZLIB::ZLIB)

add_subdirectory(listings)
