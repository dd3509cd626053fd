#include "ground/sources/import/saved_maps.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <utility>

#include "common/text/data_files.h"
#include "common/text/input_error.h"
#include "common/text/output_file.h"
#include "common/text/strings.h"
#include "common/text/text_file.h"
#include "ground/sources/import/file_reading.h"

namespace packwatch::ground {

std::string save_map(Proposal proposal, const std::string& name) {
  std::string stem{trimmed(name)};
  std::ranges::replace(stem, '/', '-');
  if (stem.empty()) stem = "pack";
  const std::string folder = user_config_file("maps/");
  std::error_code unknown;
  std::filesystem::create_directories(folder, unknown);
  const std::vector<std::string> originals = std::exchange(proposal.dbc_files, {});

  for (int copy = 1;; ++copy) {
    std::string chosen = copy == 1 ? stem : fmt::format("{}-{}", stem, copy);
    std::map<std::string, std::string> files;
    proposal.dbc_files.clear();
    for (const std::string& original : originals) {
      proposal.dbc_files.push_back(fmt::format("{}.{}.dbc", chosen, files.size() + 1));
      files[folder + proposal.dbc_files.back()] = read_file(original);
    }
    files[folder + chosen + ".toml"] = proposal.toml();
    const bool taken = std::ranges::any_of(files, [&](const auto& file) {
      return std::filesystem::exists(file.first, unknown) && read_file(file.first) != file.second;
    });
    if (taken || std::ranges::count(shipped_names("maps"), chosen) > 0) continue;
    for (const auto& [path, bytes] : files) {
      OutputFile file{path};
      file.write(bytes);
      file.commit();
    }
    return chosen;
  }
}

std::string known_map_for(const std::string& file, bool shipped_too, const Pace& pace) {
  std::vector<std::string> names =
      shipped_too ? known_maps() : toml_names_in(user_config_file("maps"));
  // The newest first, since it may correct an older one.
  std::ranges::stable_sort(names, std::greater{}, [](const std::string& name) {
    std::error_code shipped;
    return std::filesystem::last_write_time(user_config_file("maps/" + name + ".toml"), shipped);
  });
  for (const std::string& name : names) {
    try {
      const PackMap map = load_maps({name});
      if (!map.of(Role::cells).names.empty() &&
          preview_import(file, map, pace).extremes.lowest_cell)
        return name;
    } catch (const InputError&) {
      continue;  // It is another pack's map.
    }
  }
  return "";
}

std::vector<std::string> dbc_beside(const std::string& file) {
  const std::filesystem::path path = std::filesystem::absolute(file);
  std::vector<std::string> found;
  std::error_code unknown;
  for (const auto& entry : std::filesystem::directory_iterator(path.parent_path(), unknown)) {
    if (lower_case(entry.path().extension().string()) != ".dbc") continue;
    if (entry.path().stem() == path.stem()) return {entry.path()};
    found.push_back(entry.path());
  }
  return found.size() == 1 ? found : std::vector<std::string>{};
}

}  // namespace packwatch::ground
