packwatch_library(ground_report
  SOURCES clearing_record.cpp run_report.cpp
  PUBLIC common_pdf ground_plot)
