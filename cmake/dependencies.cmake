# Every library comes from a Debian 12 package; packaging/debian-packages.txt names them.
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Protobuf REQUIRED)
find_package(Qt6 6.4 REQUIRED COMPONENTS Core Gui Multimedia Network PrintSupport SerialPort Test Widgets)
find_package(QCustomPlotQt6 REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(Threads REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(Mosquitto REQUIRED IMPORTED_TARGET libmosquitto)
pkg_check_modules(SocketCan REQUIRED IMPORTED_TARGET libsocketcan)
pkg_check_modules(Unicorn REQUIRED IMPORTED_TARGET unicorn>=2)
find_path(PROTOZERO_INCLUDE_DIR protozero/basic_pbf_writer.hpp REQUIRED)

find_program(CCACHE ccache)
if(CCACHE)
  # Without these it refuses precompiled headers, and preprocesses each source a second time.
  set(CMAKE_CXX_COMPILER_LAUNCHER
    env CCACHE_SLOPPINESS=pch_defines,time_macros CCACHE_DEPEND=1 ${CCACHE})
endif()

find_program(MOLD mold)
if(MOLD)
  add_link_options(-fuse-ld=mold)
endif()
