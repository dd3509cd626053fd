# packwatch_rule(FOLDER CLASS ...) makes a target of a folder of ground/rules, and registers the rule
# that it holds. The header of ColdPackRule is cold_pack_rule.h. Further arguments are those of
# packwatch_library.
function(packwatch_rule folder class)
  string(REGEX REPLACE "([a-z0-9])([A-Z])" "\\1_\\2" stem ${class})
  string(TOLOWER ${stem} stem)
  set(header ground/rules/${folder}/${stem}.h)
  if(NOT EXISTS ${PROJECT_SOURCE_DIR}/${header})
    message(FATAL_ERROR "There is no ${header}. Declare the class ${class} in it.")
  endif()

  get_property(earlier GLOBAL PROPERTY PACKWATCH_RULE_TARGETS)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.h)
  packwatch_library(rule_${folder} SOURCES ${sources} PUBLIC ground_rules ${earlier} ${ARGN})
  set_property(GLOBAL APPEND PROPERTY PACKWATCH_RULE_TARGETS rule_${folder})
  set_property(GLOBAL APPEND_STRING PROPERTY PACKWATCH_RULE_INCLUDES "#include \"${header}\"\n")
  set_property(GLOBAL APPEND_STRING PROPERTY PACKWATCH_RULE_ADDITIONS "  rules.add<${class}>(past);\n")
endfunction()
