packwatch_library(ground_plot QT PUBLIC ground_series Qt6::Gui)
