packwatch_library(tab_live COLD QT PUBLIC ground_session window_charts)
