packwatch_library(common_cli COLD PUBLIC common_text PRIVATE CLI11::CLI11)
