packwatch_library(ground_import WARM FUZZED
  PUBLIC ground_can ground_receiver
  PRIVATE common_measures common_profile)

file(GLOB maps CONFIGURE_DEPENDS maps/*)
packwatch_data(maps ${maps})
