# Other people's headers, compiled once. Every source still includes what it uses: clang-tidy reads
# each target without these.

set(standard <algorithm> <array> <cmath> <cstdint> <deque> <filesystem> <functional> <map> <memory>
  <optional> <set> <span> <stdexcept> <string> <variant> <vector> <fmt/format.h>)

function(packwatch_precompile name)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "" "HEADERS;PUBLIC")
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/empty.cpp CONTENT "")
  add_library(${name} STATIC EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/empty.cpp)
  target_link_libraries(${name} PUBLIC fmt::fmt ${ARG_PUBLIC})
  target_precompile_headers(${name} PRIVATE ${standard} ${ARG_HEADERS})
endfunction()

packwatch_precompile(precompiled_standard)
packwatch_precompile(precompiled_qt
  HEADERS <QApplication> <QBoxLayout> <QComboBox> <QDateTime> <QDir> <QLabel> <QLineEdit> <QPainter>
          <QPushButton> <QSettings> <QTimer> <QWidget>
  PUBLIC Qt6::Widgets)

if(PACKWATCH_SANITIZE MATCHES address AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  packwatch_precompile(precompiled_fuzzed)
  target_compile_options(precompiled_fuzzed PRIVATE -fsanitize=fuzzer-no-link)
endif()
