packwatch_library(ground_checklists QT
  PUBLIC common_records ground_wording
  PRIVATE Qt6::Core)
