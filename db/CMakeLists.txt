packwatch_library(db FUZZED
  PUBLIC common_records common_text
  PRIVATE SQLite::SQLite3 Threads::Threads)
