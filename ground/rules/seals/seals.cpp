#include "ground/rules/seals/seals.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <filesystem>

#include "common/text/data_files.h"
#include "common/text/input_error.h"
#include "common/text/output_file.h"
#include "common/text/text_file.h"
#include "common/text/toml_table.h"

namespace packwatch::ground {

Seals::Seals(std::string path) : path_(std::move(path)) {
  if (std::error_code unknown; !std::filesystem::exists(path_, unknown)) return;
  const TomlTable top = TomlTable::parse(path_, read_text_file(path_));
  top.allow_only({"seal"});
  for (const TomlTable& table : top.tables("seal")) {
    table.allow_only({"car", "car_id", "digest", "by", "when"});
    Seal seal{table.text("car"), static_cast<std::uint32_t>(table.integer("car_id", 0, INT32_MAX)),
              0, table.text("by"), table.text("when")};
    const std::string hex = table.text("digest");
    if (hex.size() != 16 ||
        std::from_chars(hex.data(), hex.data() + hex.size(), seal.digest, 16).ptr !=
            hex.data() + hex.size())
      table.fail("digest", "this is not a digest", "Write its 16 hexadecimal digits");
    seals_.push_back(seal);
  }
}

std::string Seals::usual_path() { return user_config_file("seals.toml"); }

Seals Seals::or_none(std::string path) {
  Seals seals;
  seals.path_ = std::move(path);
  seals.read_again();
  return seals;
}

void Seals::read_again() try {
  if (!path_.empty()) *this = Seals{path_};
} catch (const InputError& error) {
  trouble_ = error.what();
}

void Seals::add(const Seal& seal) {
  std::vector<Seal> all = path_.empty() ? seals_ : Seals{path_}.seals_;
  all.push_back(seal);
  if (!path_.empty()) {
    std::error_code unknown;
    std::filesystem::create_directories(std::filesystem::path{path_}.parent_path(), unknown);
    OutputFile file{path_};
    for (const Seal& each : all) {
      file.write(fmt::format(
          "[[seal]]\ncar = {}\ncar_id = {}\ndigest = \"{:016x}\"\nby = {}\nwhen = {}\n\n",
          toml_text(each.car), each.car_id, each.digest, toml_text(each.person),
          toml_text(each.when)));
    }
    file.commit();
  }
  seals_ = all;
}

const Seal* Seals::of(std::uint32_t car_id, const std::string& name) const {
  const auto seal = std::find_if(seals_.rbegin(), seals_.rend(), [&](const Seal& each) {
    return each.car_id == car_id || each.car == name;
  });
  return seal == seals_.rend() ? nullptr : &*seal;
}

std::string Seals::warning(std::uint32_t car_id, const Description& car) const {
  const Seal* const seal = car.systems.has(System::other_bms) ? nullptr : of(car_id, car.name);
  if (!seal || seal->digest == car.digest) return "";
  return fmt::format(
      "The car's limits are not the sealed ones: it reports {:016x}, and {} sealed {:016x} on {}",
      car.digest, seal->person, seal->digest, seal->when);
}

}  // namespace packwatch::ground
