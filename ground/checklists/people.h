#pragma once

#include <string>

namespace packwatch::ground {

/// Whether the text has a letter or a digit in it.
bool is_a_name(const std::string& text);

/// Letter case, spacing, accents, punctuation and the order of the words make nobody someone else.
bool same_person(const std::string& one, const std::string& other);

}  // namespace packwatch::ground
