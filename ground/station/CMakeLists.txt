get_property(rules GLOBAL PROPERTY PACKWATCH_RULE_TARGETS)
get_property(rule_includes GLOBAL PROPERTY PACKWATCH_RULE_INCLUDES)
get_property(rule_additions GLOBAL PROPERTY PACKWATCH_RULE_ADDITIONS)
configure_file(registered_rules.cpp.in registered_rules.cpp @ONLY)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
packwatch_library(ground_station WARM
  SOURCES ${sources} ${CMAKE_CURRENT_BINARY_DIR}/registered_rules.cpp
  PUBLIC ground_import ground_receiver ground_rules ${rules})
