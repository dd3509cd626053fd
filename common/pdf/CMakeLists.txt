packwatch_library(common_pdf
  SOURCES document.cpp headless_gui.cpp
  PUBLIC common_text Qt6::Gui)
