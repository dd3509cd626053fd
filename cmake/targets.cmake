# How the project's own targets are declared:
#
#   packwatch_library(NAME [PORTABLE] [MOC] SOURCES ... [PUBLIC libs...] [PRIVATE libs...])
#   packwatch_program(NAME [MOC] SOURCES ... PRIVATE libs...)
#
# PORTABLE code runs on the car, so it is built without exceptions or RTTI, and into the image.

option(PACKWATCH_WERROR "Treat compiler warnings as errors" ON)
set(PACKWATCH_WARNINGS -Wall -Wextra -Wconversion -Wshadow -Wno-missing-field-initializers
  $<$<BOOL:${PACKWATCH_WERROR}>:-Werror>)

# Most of the time that a source takes goes on other people's headers, so a target's sources are
# compiled and linted several at a time. Their private names must therefore differ.
set(PACKWATCH_SOURCES_PER_UNIT 8 CACHE STRING "Sources that are compiled as one unit")

# `ninja tidy` lints each unit whose object file has changed since it was last linted.
add_custom_target(tidy)
configure_file(${PROJECT_SOURCE_DIR}/.clang-tidy ${PROJECT_BINARY_DIR}/.clang-tidy COPYONLY)

# The analyser's full search takes two thirds of the linter's time, so only the car's code gets it.
set(PACKWATCH_SHORT_SEARCH -Xclang -analyzer-config -Xclang max-nodes=20000)
list(TRANSFORM PACKWATCH_SHORT_SEARCH PREPEND --extra-arg=)

function(_packwatch_units target portable)
  if(NOT portable)
    set(search ${PACKWATCH_SHORT_SEARCH})
  endif()
  list(FILTER ARGN INCLUDE REGEX "\\.cpp$")
  set(units)
  set(count 0)
  foreach(source IN LISTS ARGN)
    math(EXPR number "${count} / ${PACKWATCH_SOURCES_PER_UNIT}")
    math(EXPR count "${count} + 1")
    # Clang's analyser follows paths through included sources only in a file of this name.
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP UnifiedSource${number})
    list(APPEND units UnifiedSource${number})
  endforeach()
  list(REMOVE_DUPLICATES units)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP
    UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")

  set(stamps)
  foreach(unit IN LISTS units)
    set(file ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_${unit}_cxx.cxx)
    add_custom_command(
      OUTPUT ${file}.tidy
      COMMAND clang-tidy --quiet ${search} -p ${PROJECT_BINARY_DIR} ${file}
      COMMAND ${CMAKE_COMMAND} -E touch ${file}.tidy
      DEPENDS ${file}.o ${PROJECT_SOURCE_DIR}/.clang-tidy
      COMMENT "clang-tidy ${target} ${unit}")
    list(APPEND stamps ${file}.tidy)
  endforeach()
  add_custom_target(tidy_${target} DEPENDS ${stamps})
  add_dependencies(tidy tidy_${target})
endfunction()

function(_packwatch_configure target)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "PORTABLE;MOC" "" "SOURCES;PUBLIC;PRIVATE")
  target_sources(${target} PRIVATE ${ARG_SOURCES})
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(${target} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
  target_compile_options(${target} PRIVATE ${PACKWATCH_WARNINGS})
  if(ARG_PORTABLE)
    target_compile_options(${target} PRIVATE -fno-exceptions -fno-rtti)
    list(TRANSFORM ARG_SOURCES PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/ OUTPUT_VARIABLE paths)
    set_property(GLOBAL APPEND PROPERTY PACKWATCH_PORTABLE_SOURCES ${paths})
  endif()
  # The fuzzers steer by the branches taken in the ground's code. The car's would only be slowed.
  if(PACKWATCH_SANITIZE MATCHES address AND CMAKE_CXX_COMPILER_ID STREQUAL Clang
     AND target MATCHES "^(common|common_text|db|ground_(can|import|pack|receiver)|fuzz_targets)$")
    target_compile_options(${target} PRIVATE -fsanitize=fuzzer-no-link)
  endif()
  set_target_properties(${target} PROPERTIES AUTOMOC ${ARG_MOC})
  _packwatch_units(${target} ${ARG_PORTABLE} ${ARG_SOURCES})
endfunction()

function(packwatch_library name)
  add_library(${name} STATIC)
  _packwatch_configure(${name} ${ARGN})
endfunction()

function(packwatch_program name)
  add_executable(${name})
  _packwatch_configure(${name} ${ARGN})
  target_compile_definitions(${name} PRIVATE PACKWATCH_VERSION="${PROJECT_VERSION}")
endfunction()

# Copies data files to share/packwatch/FOLDER, where the programs look for them.
function(packwatch_data folder)
  foreach(file IN LISTS ARGN)
    get_filename_component(name ${file} NAME)
    configure_file(${file} ${PROJECT_BINARY_DIR}/share/packwatch/${folder}/${name} COPYONLY)
  endforeach()
endfunction()
