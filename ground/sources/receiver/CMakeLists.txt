packwatch_library(ground_receiver WARM FUZZED PUBLIC common_records common_text PRIVATE proto)
