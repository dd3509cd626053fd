#pragma once

#include <string>
#include <vector>

#include "ground/sources/import/source.h"

namespace packwatch::ground {

/// A header such as "Cell 1 (V)", as a name and a unit.
SourceSignal split_header(std::string_view header);

/// The numbers that each {n} stood for.
using Numbers = std::vector<int>;

struct Match {
  std::size_t signal = 0;
  Numbers numbers;
};

/// The signals that a name fits, by themselves or as "Message.Signal". Letter case, spaces,
/// hyphens, underscores and a unit in brackets make no difference.
std::vector<Match> matches_of(std::string_view pattern, const std::vector<SourceSignal>& among);
/// The same, but throws InputError if there are none.
std::vector<Match> required_matches(const MappedName& name, const std::vector<SourceSignal>& among);

/// "Cell{n}" for "Cell12".
std::string pattern_of(std::string_view name);

}  // namespace packwatch::ground
