add_subdirectory(widgets)
add_subdirectory(charts)

# This folder, and every tab's.
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp */*.cpp)
list(FILTER sources EXCLUDE REGEX "^(widgets|charts|app)/")
packwatch_library(ground_window COLD QT
  SOURCES ${sources}
  PUBLIC common_forms ground_pdf ground_session window_charts)

add_subdirectory(app)
