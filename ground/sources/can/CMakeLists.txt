packwatch_library(ground_can FUZZED PUBLIC common_text PRIVATE ZLIB::ZLIB)
