packwatch_library(common_profile COLD PUBLIC common_text)
