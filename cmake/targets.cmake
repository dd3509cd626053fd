# How the project's own targets are declared:
#
#   packwatch_library(NAME [PORTABLE] [MOC] SOURCES ... [PUBLIC libs...] [PRIVATE libs...])
#   packwatch_program(NAME [MOC] SOURCES ... PRIVATE libs...)
#
# PORTABLE code runs on the car, so it is built without exceptions or RTTI, and into the image.

option(PACKWATCH_WERROR "Treat compiler warnings as errors" ON)
set(PACKWATCH_WARNINGS -Wall -Wextra -Wconversion -Wshadow -Wno-missing-field-initializers
  $<$<BOOL:${PACKWATCH_WERROR}>:-Werror>)

# `ninja tidy` lints each source whose object file has changed since it was last linted.
add_custom_target(tidy)

function(_packwatch_lint target)
  set(stamps)
  foreach(source IN LISTS ARGN)
    if(NOT source MATCHES "\\.cpp$")
      continue()
    endif()
    set(object ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/${source}.o)
    add_custom_command(
      OUTPUT ${object}.tidy
      COMMAND clang-tidy --quiet -p ${PROJECT_BINARY_DIR} ${CMAKE_CURRENT_SOURCE_DIR}/${source}
      COMMAND ${CMAKE_COMMAND} -E touch ${object}.tidy
      DEPENDS ${object} ${PROJECT_SOURCE_DIR}/.clang-tidy
      COMMENT "clang-tidy ${source}")
    list(APPEND stamps ${object}.tidy)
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
  set_target_properties(${target} PROPERTIES AUTOMOC ${ARG_MOC})
  _packwatch_lint(${target} ${ARG_SOURCES})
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
