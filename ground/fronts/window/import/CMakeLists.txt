packwatch_library(window_import COLD QT PUBLIC window_charts)
