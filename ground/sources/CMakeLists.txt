add_subdirectory(can)
add_subdirectory(link)
add_subdirectory(receiver)
add_subdirectory(import)
