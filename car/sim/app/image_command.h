#pragma once

#include <string>

namespace packwatch::sim {

/// packwatch-sim image. Throws InputError.
void write_image(const std::string& profile_name, const std::string& elf_path);

}  // namespace packwatch::sim
