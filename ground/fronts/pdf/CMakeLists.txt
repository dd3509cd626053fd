packwatch_library(ground_pdf COLD QT PUBLIC common_pdf ground_plot ground_view)
