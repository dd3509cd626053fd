packwatch_library(common_text
  SOURCES csv_reader.cpp data_files.cpp dates.cpp input_error.cpp line_reader.cpp link_address.cpp names.cpp
          output_file.cpp strings.cpp
          text_file.cpp toml_table.cpp
  PUBLIC common fmt::fmt
  PRIVATE tomlplusplus::tomlplusplus)
