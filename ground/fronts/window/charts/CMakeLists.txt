packwatch_library(window_charts COLD QT
  PUBLIC ground_view window_widgets
  PRIVATE QCustomPlotQt6::QCustomPlotQt6 Qt6::PrintSupport)
