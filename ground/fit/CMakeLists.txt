packwatch_library(ground_fit PUBLIC common_text PRIVATE Eigen3::Eigen)
