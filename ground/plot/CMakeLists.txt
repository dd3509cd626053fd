packwatch_library(ground_plot
  SOURCES axes.cpp heat_plot.cpp lanes.cpp line_raster.cpp plotter.cpp timeline_plot.cpp
  PUBLIC ground_review Qt6::Gui)
