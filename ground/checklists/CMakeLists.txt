packwatch_library(ground_checklists WARM QT
  PUBLIC common_records ground_wording
  PRIVATE Qt6::Core)
