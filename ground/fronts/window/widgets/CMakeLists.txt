packwatch_library(window_widgets COLD QT PUBLIC ground_wording Qt6::Widgets)
