packwatch_library(db
  SOURCES channel_blob.cpp envelope_block.cpp import_transaction.cpp log_file.cpp reader.cpp schema.cpp snapshot_rows.cpp
          sqlite.cpp summariser.cpp tables.cpp views.cpp writer.cpp
  PUBLIC ground_pack
  PRIVATE SQLite::SQLite3 Threads::Threads)
