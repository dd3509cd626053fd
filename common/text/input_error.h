#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace packwatch {

/// Something a user gave us cannot be used. Reads "file:line: cause. Remedy."
class InputError : public std::runtime_error {
 public:
  /// `line` counts from 1; 0 blames the file as a whole.
  InputError(const std::string& file, std::size_t line, const std::string& cause,
             const std::string& remedy);
};

}  // namespace packwatch
