packwatch_program(packwatch-bench QT
  PRIVATE benchmark::benchmark test_window QCustomPlotQt6::QCustomPlotQt6 Qt6::PrintSupport Qt6::Test)
add_dependencies(packwatch-bench firmware packwatch packwatch-cli packwatch-sim)
