packwatch_library(common_records FUZZED PUBLIC common)
