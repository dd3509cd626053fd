# `ninja tidy` lints each target whose object file has changed since it was last linted.

# From this version on it does not search other people's headers, which took most of its time.
set(PACKWATCH_TIDY clang-tidy-22 --quiet)

add_custom_target(tidy)
configure_file(${PROJECT_SOURCE_DIR}/.clang-tidy ${PROJECT_BINARY_DIR}/.clang-tidy COPYONLY)

function(packwatch_lint target portable)
  # The analyser's full search is slow, so only the car's code gets it.
  set(flags -Xclang -analyzer-config -Xclang max-nodes=20000)
  if(portable)
    set(flags "")
  endif()
  # Not the compiler's own command, whose precompiled header is in another compiler's format.
  set(folders "$<FILTER:$<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>,EXCLUDE,^(${PROJECT_SOURCE_DIR}|/usr/include)$>")
  set(macros "$<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>")
  list(APPEND flags -std=c++20 -DNDEBUG -fPIC -I${PROJECT_SOURCE_DIR}
    "$<$<BOOL:${folders}>:-isystem$<JOIN:${folders},$<SEMICOLON>-isystem>>"
    "$<$<BOOL:${macros}>:-D$<JOIN:${macros},$<SEMICOLON>-D>>")

  set(unit ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_UnifiedSource_cxx.cxx)
  add_custom_command(
    OUTPUT ${unit}.tidy
    COMMAND ${PACKWATCH_TIDY} ${unit} -- ${flags}
    COMMAND ${CMAKE_COMMAND} -E touch ${unit}.tidy
    DEPENDS ${unit}.o ${PROJECT_SOURCE_DIR}/.clang-tidy
    COMMENT "clang-tidy ${target}" COMMAND_EXPAND_LISTS VERBATIM)
  add_custom_target(tidy_${target} DEPENDS ${unit}.tidy)
  add_dependencies(tidy tidy_${target})
endfunction()
