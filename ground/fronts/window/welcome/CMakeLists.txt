packwatch_library(tab_welcome COLD QT PUBLIC window_widgets)
