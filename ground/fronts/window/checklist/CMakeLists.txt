packwatch_library(window_checklist COLD QT PUBLIC ground_view window_widgets)
