#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "common/text/strings.h"

namespace packwatch::ground {

/// Counts what had to be left out of a file, and remembers where the first few were.
class Skipped {
 public:
  void add(std::size_t place) {
    if (count_++ < 5) first_.push_back(std::to_string(place));
  }
  std::int64_t count() const { return count_; }

  /// Such as "Skipped 2 malformed lines: 7, 31."; empty if there were none.
  std::string text(std::string_view noun) const {
    if (count_ == 0) return "";
    return "Skipped " + counted(count_, noun) + ": " + joined(first_) +
           (count_ > std::ssize(first_) ? " and more." : ".");
  }

 private:
  std::int64_t count_ = 0;
  std::vector<std::string> first_;
};

}  // namespace packwatch::ground
