#include "common/text/data_files.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>

namespace packwatch {

namespace fs = std::filesystem;

std::string program_folder() { return fs::read_symlink("/proc/self/exe").parent_path(); }

std::string shipped_file(std::string_view relative_path) {
  return fs::path(program_folder()).parent_path() / "share/packwatch" / relative_path;
}

std::string user_config_file(std::string_view name) {
  const char* const chosen = std::getenv("XDG_CONFIG_HOME");
  const char* const home = std::getenv("HOME");
  const fs::path folder =
      chosen && *chosen == '/' ? fs::path{chosen} : fs::path{home ? home : "."} / ".config";
  return folder / "packwatch" / name;
}

std::string home_shortened(const std::string& path) {
  const char* const variable = std::getenv("HOME");
  const std::string home = (fs::path{variable ? variable : ""} / "").lexically_normal();
  return home.size() > 1 && path.starts_with(home) ? "~/" + path.substr(home.size()) : path;
}

std::vector<std::string> shipped_names(std::string_view folder) {
  return toml_names_in(shipped_file(folder));
}

std::vector<std::string> toml_names_in(const std::string& folder) {
  std::vector<std::string> names;
  std::error_code absent;
  for (const auto& entry : fs::directory_iterator(folder, absent)) {
    if (entry.path().extension() == ".toml") names.push_back(entry.path().stem());
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace packwatch
