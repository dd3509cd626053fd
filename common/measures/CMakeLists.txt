packwatch_library(common_measures FUZZED PUBLIC common)
