# How the project's own targets are declared:
#
#   packwatch_library(NAME [options] [SOURCES ...] [PUBLIC libs...] [PRIVATE libs...])
#   packwatch_program(NAME [options] [SOURCES ...] PRIVATE libs...)
#
# Without SOURCES a target is all of its folder. The options:
#
#   PORTABLE  It runs on the car, so it is built without exceptions or RTTI, and into the image.
#   WARM      The benchmarks find it as quick at -O1, which builds sooner.
#   COLD      It runs a few times a second at most, so it is optimised least.
#   TEST      It is not optimised at all, and has GoogleTest's headers precompiled.
#   QT        It has Qt's headers precompiled.
#   MOC       It has classes with Q_OBJECT.
#   FUZZED    The fuzzers steer by its branches.
#
# Much of the time that a source takes goes on templates that its neighbours use too, so a target's
# sources are compiled and linted as one unit. Their private names must therefore differ.

option(PACKWATCH_WERROR "Treat compiler warnings as errors" ON)
set(PACKWATCH_WARNINGS -Wall -Wextra -Wconversion -Wshadow -Wno-missing-field-initializers
  $<$<BOOL:${PACKWATCH_WERROR}>:-Werror>)

function(_packwatch_configure target)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "PORTABLE;WARM;COLD;TEST;QT;MOC;FUZZED" "" "SOURCES;PUBLIC;PRIVATE")
  if(NOT ARG_SOURCES)
    file(GLOB ARG_SOURCES CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp *.h)
  endif()
  target_sources(${target} PRIVATE ${ARG_SOURCES})
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(${target} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
  target_compile_options(${target} PRIVATE ${PACKWATCH_WARNINGS})
  set_target_properties(${target} PROPERTIES AUTOMOC ${ARG_MOC} AUTOGEN_ORIGIN_DEPENDS OFF)

  list(FILTER ARG_SOURCES INCLUDE REGEX "\\.cpp$")
  # Clang's analyser follows paths through included sources only in a file of this name.
  set_source_files_properties(${ARG_SOURCES} PROPERTIES UNITY_GROUP UnifiedSource)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP
    UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
  packwatch_lint(${target} ${ARG_PORTABLE})

  set(headers precompiled_standard)
  if(ARG_FUZZED AND TARGET precompiled_fuzzed)
    target_compile_options(${target} PRIVATE -fsanitize=fuzzer-no-link)
    set(headers precompiled_fuzzed)
  elseif(ARG_TEST)
    set(headers precompiled_test)
  elseif(ARG_QT)
    set(headers precompiled_qt)
  endif()

  if(ARG_PORTABLE)
    target_compile_options(${target} PRIVATE -fno-exceptions -fno-rtti)
    list(TRANSFORM ARG_SOURCES PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/ OUTPUT_VARIABLE paths)
    set_property(GLOBAL APPEND PROPERTY PACKWATCH_PORTABLE_SOURCES ${paths})
  else()
    target_link_libraries(${target} PRIVATE ${headers})
    target_precompile_headers(${target} REUSE_FROM ${headers})
  endif()
  target_compile_options(${target} PRIVATE
    $<$<BOOL:${ARG_WARM}>:-O1> $<$<BOOL:${ARG_COLD}>:-Og> $<$<BOOL:${ARG_TEST}>:-O0>)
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
