packwatch_library(db
  SOURCES channel_blob.cpp log_file.cpp reader.cpp schema.cpp sqlite.cpp tables.cpp writer.cpp
  PUBLIC ground_pack
  PRIVATE SQLite::SQLite3 Threads::Threads)
