packwatch_library(common_text FUZZED PUBLIC common fmt::fmt PRIVATE tomlplusplus::tomlplusplus)
