packwatch_library(ground_health
  SOURCES charge_drift.cpp drift_fit.cpp pack_health.cpp resistance.cpp sensor_watch.cpp
  PUBLIC ground_pack
  PRIVATE Eigen3::Eigen)
