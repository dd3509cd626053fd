packwatch_library(common_text WARM FUZZED PUBLIC common fmt::fmt PRIVATE tomlplusplus::tomlplusplus)
