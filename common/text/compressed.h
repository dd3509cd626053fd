#pragma once

#include <string>

namespace packwatch {

/// Throws InputError if it is a compressed file, which would otherwise read as noise. It leaves a
/// pipe alone.
void refuse_if_compressed(const std::string& path);

}  // namespace packwatch
