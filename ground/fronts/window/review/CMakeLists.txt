packwatch_library(tab_review COLD QT PUBLIC ground_pdf tab_fault tab_live window_import)
