#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace packwatch {

/// The folder that holds the running program, and so its sister programs.
std::string program_folder();

/// Where a shipped file is: in share/packwatch, beside the programs' bin folder.
std::string shipped_file(std::string_view relative_path);

/// A file in ~/.config/packwatch, which may not exist.
std::string user_config_file(std::string_view name);

/// With "~" for the user's home folder.
std::string home_shortened(const std::string& path);

/// The TOML files in a folder, by name, without the extension.
std::vector<std::string> toml_names_in(const std::string& folder);
/// The same for a shipped folder.
std::vector<std::string> shipped_names(std::string_view folder);

}  // namespace packwatch
