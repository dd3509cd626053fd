# Cross-compiles the portable libraries and this folder into one image, then stamps a copy of it
# with each shipped profile.
find_program(ARM_CXX arm-none-eabi-g++ REQUIRED)
set(out ${PROJECT_BINARY_DIR}/firmware)
set(scratch ${CMAKE_CURRENT_BINARY_DIR})
file(MAKE_DIRECTORY ${out} ${scratch}/include ${PROJECT_BINARY_DIR}/share/packwatch)
file(CREATE_LINK ../../firmware ${PROJECT_BINARY_DIR}/share/packwatch/firmware SYMBOLIC)
# protozero alone, without the host's C library that lies beside it.
file(CREATE_LINK ${PROTOZERO_INCLUDE_DIR}/protozero ${scratch}/include/protozero SYMBOLIC)

set(processor -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16)
set(language -std=c++20 -DNDEBUG -I${PROJECT_SOURCE_DIR} -isystem ${scratch}/include)
set(options -g -ffunction-sections -fdata-sections -fno-exceptions -fno-rtti -fno-math-errno
  -ffp-contract=off -fno-threadsafe-statics -ffile-prefix-map=${PROJECT_SOURCE_DIR}/= -Wno-psabi
  ${PACKWATCH_WARNINGS})

set(own main.cpp startup.cpp stm32_can.cpp stm32_flash.cpp stm32_hal.cpp system.cpp)
list(TRANSFORM own PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
get_property(portable GLOBAL PROPERTY PACKWATCH_PORTABLE_SOURCES)

foreach(source IN LISTS own portable)
  file(RELATIVE_PATH name ${PROJECT_SOURCE_DIR} ${source})
  string(MAKE_C_IDENTIFIER ${name} stem)
  set(object ${scratch}/${stem}.o)
  # protozero's headers contain `throw`, though only in code that the encoder never uses.
  set(exceptions $<$<STREQUAL:${name},car/telemetry/encoder.cpp>:-fexceptions>)
  # What runs in every cycle is built for speed, and the rest for size.
  set(level -Os)
  if(name MATCHES "protection/|wired_board|outbox|stm32_hal|charge_counter|car/firmware|monitor.cpp")
    set(level -O2)
  endif()
  add_custom_command(OUTPUT ${object}
    COMMAND ${CMAKE_CXX_COMPILER_LAUNCHER} ${ARM_CXX} ${processor} ${language} ${options}
            ${level} ${exceptions} -MD -MF ${object}.d -c ${source} -o ${object}
    DEPENDS ${source} DEPFILE ${object}.d COMMENT "Cross-compiling ${name}" COMMAND_EXPAND_LISTS)
  list(APPEND objects ${object})

  if(source IN_LIST own)
    add_custom_command(OUTPUT ${object}.tidy
      COMMAND ${PACKWATCH_TIDY} ${source} -- --target=arm-none-eabi ${processor} ${language}
              -isystem /usr/include/newlib/c++/12.2.1 -isystem /usr/include/newlib
              -isystem /usr/include/newlib/c++/12.2.1/arm-none-eabi/thumb/v7e-m+fp/hard
      COMMAND ${CMAKE_COMMAND} -E touch ${object}.tidy
      DEPENDS ${object} ${PROJECT_SOURCE_DIR}/.clang-tidy COMMENT "clang-tidy ${name}")
    list(APPEND stamps ${object}.tidy)
  endif()
endforeach()

# No system calls are linked, so any use of the heap fails here, for want of _sbrk.
add_custom_command(OUTPUT ${out}/unstamped.elf
  COMMAND ${ARM_CXX} ${processor} -nostdlib -T ${CMAKE_CURRENT_SOURCE_DIR}/image.ld
          -Wl,--gc-sections,-Map=${scratch}/image.map ${objects} -lm -lc -lgcc -o ${out}/unstamped.elf
  DEPENDS ${objects} image.ld COMMENT "Linking the firmware")
add_custom_target(unstamped_image DEPENDS ${out}/unstamped.elf)

foreach(profile IN LISTS profiles)
  get_filename_component(name ${profile} NAME_WE)
  add_custom_command(OUTPUT ${out}/${name}.elf ${out}/${name}.bin ${out}/${name}.dbc
    COMMAND packwatch-sim image ${profile} --output ${out}/${name}.elf
    DEPENDS packwatch-sim ${profile} ${out}/unstamped.elf COMMENT "Stamping ${name}.elf")
  list(APPEND images ${out}/${name}.elf)
endforeach()
add_custom_target(firmware ALL DEPENDS ${images})
add_dependencies(firmware unstamped_image)

add_custom_target(tidy_board DEPENDS ${stamps})
add_dependencies(tidy_board unstamped_image)
add_dependencies(tidy tidy_board)
