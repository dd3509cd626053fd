packwatch_program(packwatch-bench QT
  PRIVATE benchmark::benchmark test_window QCustomPlotQt6::QCustomPlotQt6 Qt6::PrintSupport Qt6::Test)
target_compile_definitions(packwatch-bench PRIVATE QCUSTOMPLOT_USE_LIBRARY)
add_dependencies(packwatch-bench firmware packwatch-cli)
