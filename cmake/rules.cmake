# packwatch_rule(FOLDER CLASS) registers the rule in a folder of ground/rules, and adds the folder to
# the target ground_rules. The header of ColdPackRule is cold_pack_rule.h. A rule that needs another
# library gives further arguments as packwatch_library takes them, and is a target of its own.
function(packwatch_rule folder class)
  string(REGEX REPLACE "([a-z0-9])([A-Z])" "\\1_\\2" stem ${class})
  string(TOLOWER ${stem} stem)
  set(header ground/rules/${folder}/${stem}.h)
  if(NOT EXISTS ${PROJECT_SOURCE_DIR}/${header})
    message(FATAL_ERROR "There is no ${header}. Declare the class ${class} in it.")
  endif()

  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.h)
  if(ARGN)
    packwatch_library(rule_${folder} SOURCES ${sources} PUBLIC ground_rules ${ARGN})
    set_property(GLOBAL APPEND PROPERTY PACKWATCH_RULE_TARGETS rule_${folder})
  else()
    set_property(GLOBAL APPEND PROPERTY PACKWATCH_RULE_SOURCES ${sources})
  endif()
  set_property(GLOBAL APPEND PROPERTY PACKWATCH_RULE_HEADERS ${PROJECT_SOURCE_DIR}/${header})
  set_property(GLOBAL APPEND_STRING PROPERTY PACKWATCH_RULE_INCLUDES "#include \"${header}\"\n")
  set_property(GLOBAL APPEND_STRING PROPERTY PACKWATCH_RULE_ADDITIONS "  rules.add<${class}>(past);\n")
endfunction()

# A rule that is all in its header would otherwise be left out in silence.
function(forbid_unregistered_rules)
  file(GLOB headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/ground/rules/*/*_rule.h)
  get_property(registered GLOBAL PROPERTY PACKWATCH_RULE_HEADERS)
  list(REMOVE_ITEM headers ${registered})
  if(headers)
    message(FATAL_ERROR "Add a packwatch_rule() to ground/rules/CMakeLists.txt for ${headers}")
  endif()
endfunction()
