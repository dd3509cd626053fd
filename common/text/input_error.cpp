#include "common/text/input_error.h"

#include <fmt/core.h>

namespace packwatch {

InputError::InputError(const std::string& file, std::size_t line, const std::string& cause,
                       const std::string& remedy)
    : std::runtime_error(line > 0 ? fmt::format("{}:{}: {}. {}.", file, line, cause, remedy)
                                  : fmt::format("{}: {}. {}.", file, cause, remedy)) {}

}  // namespace packwatch
