# `cmake --install`, and the .deb that CPack makes of it. The programs find their data in
# ../share/packwatch, so any prefix will do.
set(programs packwatch packwatch-cli packwatch-sim)
install(TARGETS ${programs} DESTINATION bin)

install(DIRECTORY ${PROJECT_BINARY_DIR}/share/packwatch DESTINATION share PATTERN firmware EXCLUDE)
install(DIRECTORY ${PROJECT_BINARY_DIR}/firmware DESTINATION share/packwatch)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/proto DESTINATION share/packwatch FILES_MATCHING PATTERN *.proto)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION share/doc/packwatch)
install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION share/doc/packwatch)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION share/doc/packwatch RENAME copyright)

install(FILES packwatch.desktop DESTINATION share/applications)
install(FILES packwatch.svg DESTINATION share/icons/hicolor/scalable/apps)
install(FILES 70-packwatch.rules DESTINATION lib/udev/rules.d)
install(FILES packwatch-recorder.service DESTINATION lib/systemd/user)

foreach(program IN LISTS programs)
  set(page ${CMAKE_CURRENT_BINARY_DIR}/${program}.1.gz)
  add_custom_command(OUTPUT ${page}
    COMMAND ${program} --manual > ${program}.1
    COMMAND gzip -9nf ${program}.1
    DEPENDS ${program})
  list(APPEND pages ${page})
  install(FILES completion.bash DESTINATION share/bash-completion/completions RENAME ${program})
endforeach()
add_custom_target(manual_pages ALL DEPENDS ${pages})
install(FILES ${pages} DESTINATION share/man/man1)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Packwatch project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "battery protection and telemetry for student race cars")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "The pit crew's ground station, its command-line tools, the
simulator, and firmware images for the STM32F405.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, fonts-dejavu-core, fonts-inter")
set(CPACK_STRIP_FILES ON)
include(CPack)
