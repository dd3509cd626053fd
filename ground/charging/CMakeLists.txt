packwatch_library(ground_charging
  SOURCES charge_alarms.cpp charge_figures.cpp charge_tracker.cpp guided_test.cpp
  PUBLIC ground_alarms ground_clearing)

packwatch_library(ground_fit
  SOURCES cell_recording.cpp model_fit.cpp
  PUBLIC common_text
  PRIVATE Eigen3::Eigen)

packwatch_data(checklists charging_test.toml discharging_test.toml)
