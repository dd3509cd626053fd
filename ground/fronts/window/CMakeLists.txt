add_subdirectory(widgets)
add_subdirectory(charts)
add_subdirectory(checklist)
add_subdirectory(import)

set(tabs live fault charge review inspect welcome)
foreach(tab IN LISTS tabs)
  add_subdirectory(${tab})
endforeach()
list(TRANSFORM tabs PREPEND tab_)
packwatch_library(ground_window COLD QT PUBLIC ${tabs})

add_subdirectory(app)
