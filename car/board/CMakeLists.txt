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

# One unit for each folder, of what runs in every cycle and is built for speed, and one of the rest,
# which is built for size. The waits at start-up count reads, so their level also sets their length.
set(every_cycle "protection/|wired_board|outbox|_link|monitor.cpp|charge_counter|car/firmware")
string(APPEND every_cycle "|stm32_hal|common/frame")
foreach(source IN LISTS own portable)
  file(RELATIVE_PATH name ${PROJECT_SOURCE_DIR} ${source})
  get_filename_component(folder ${name} DIRECTORY)
  set(level Os)
  if(name MATCHES ${every_cycle})
    set(level O2)
  endif()
  string(MAKE_C_IDENTIFIER ${folder}_${level} unit)
  list(APPEND units ${unit})
  string(APPEND ${unit}_text "#include \"${name}\"\n")
endforeach()
list(REMOVE_DUPLICATES units)

foreach(unit IN LISTS units)
  file(CONFIGURE OUTPUT ${unit}.cpp CONTENT "${${unit}_text}")
  string(REGEX REPLACE ".*_" "-" level ${unit})
  set(object ${scratch}/${unit}.o)
  # protozero's headers contain `throw`, though only in code that the encoder never uses.
  set(exceptions $<$<STREQUAL:${unit},car_telemetry_Os>:-fexceptions>)
  add_custom_command(OUTPUT ${object}
    COMMAND ${CMAKE_CXX_COMPILER_LAUNCHER} ${ARM_CXX} ${processor} ${language} ${options}
            ${level} ${exceptions} -MD -MF ${object}.d -c ${scratch}/${unit}.cpp -o ${object}
    DEPENDS ${scratch}/${unit}.cpp DEPFILE ${object}.d COMMENT "Cross-compiling ${unit}"
    COMMAND_EXPAND_LISTS)
  list(APPEND objects ${object})
endforeach()

foreach(source IN LISTS own)
  get_filename_component(name ${source} NAME)
  add_custom_command(OUTPUT ${scratch}/${name}.tidy
    COMMAND ${PACKWATCH_TIDY} ${source} -- --target=arm-none-eabi ${processor} ${language}
            -isystem /usr/include/newlib/c++/12.2.1 -isystem /usr/include/newlib
            -isystem /usr/include/newlib/c++/12.2.1/arm-none-eabi/thumb/v7e-m+fp/hard
    COMMAND ${CMAKE_COMMAND} -E touch ${scratch}/${name}.tidy
    DEPENDS ${scratch}/car_board_O2.o ${scratch}/car_board_Os.o ${PROJECT_SOURCE_DIR}/.clang-tidy
    COMMENT "clang-tidy car/board/${name}")
  list(APPEND stamps ${scratch}/${name}.tidy)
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
