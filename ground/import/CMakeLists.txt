packwatch_library(ground_import
  SOURCES can_source.cpp csv_header.cpp csv_source.cpp csv_times.cpp frame_decoder.cpp importer.cpp
          mapped_bus.cpp pack_map.cpp pack_mapper.cpp proposal.cpp reading_row.cpp saved_maps.cpp
          signal_pattern.cpp signal_survey.cpp
  PUBLIC db ground_can ground_charging
  PRIVATE common_profile)

file(GLOB maps CONFIGURE_DEPENDS maps/*)
packwatch_data(maps ${maps})
