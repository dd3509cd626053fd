# What makes the compiler and the linker quicker, and changes nothing that they make.

find_program(CCACHE ccache)
if(CCACHE)
  # Without these it refuses precompiled headers, and preprocesses each source a second time.
  set(CMAKE_CXX_COMPILER_LAUNCHER
    env CCACHE_SLOPPINESS=pch_defines,time_macros CCACHE_DEPEND=1 ${CCACHE})
endif()

find_program(MOLD mold)
if(MOLD)
  add_link_options(-fuse-ld=mold)
endif()

# GCC collects its garbage from 128 MB on, which takes a tenth of its time. It may fill a quarter of
# each core's memory first.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  cmake_host_system_information(RESULT megabytes QUERY TOTAL_PHYSICAL_MEMORY)
  cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
  math(EXPR kilobytes "${megabytes} / ${cores} * 256")
  if(kilobytes GREATER 131072)
    add_compile_options(--param=ggc-min-heapsize=${kilobytes})
  endif()
endif()
