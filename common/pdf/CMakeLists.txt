packwatch_library(common_pdf COLD QT PUBLIC common_text Qt6::Gui)
