#include "car/sim/app/image_command.h"

#include <fmt/core.h>

#include "car/sim/driver_display.h"
#include "car/sim/emulator/image.h"
#include "common/inspection/checker.h"
#include "common/text/input_error.h"
#include "common/text/output_file.h"

namespace packwatch::sim {

void write_image(const std::string& profile_name, const std::string& elf_path) {
  if (!elf_path.ends_with(".elf")) {
    throw InputError(elf_path, 0, "an image's name must end in .elf", "Name it CAR.elf");
  }
  const CheckReport report = check_profile(profile_name);
  for (const CheckFinding& finding : report.findings)
    fmt::print(stderr, "{}\n", report.text(finding));
  if (report.errors() > 0) throw std::runtime_error(report.verdict() + " No image was made.");
  const Profile& profile = report.profile;
  Image image = Image::unstamped();
  image.stamp(profile.config);

  const std::string stem = elf_path.substr(0, elf_path.size() - 3);
  for (const auto& [extension, bytes] : {std::pair{"bin", image.flash()},
                                         {"dbc", display_dbc(profile.config)},
                                         {"elf", image.elf()}}) {
    OutputFile file{stem + extension};
    file.write(bytes);
    file.commit();
  }
  fmt::print(stderr, "{}: {} bytes of flash, digest {:016x}\n", profile.name(),
             image.flash().size(), digest(profile.config));
}

}  // namespace packwatch::sim
