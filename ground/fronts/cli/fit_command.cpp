#include "ground/fronts/cli/fit_command.h"

#include <fmt/core.h>

#include "common/cli/command_line.h"
#include "common/text/output_file.h"
#include "common/text/strings.h"
#include "ground/fit/model_fit.h"

namespace packwatch::ground {

void fit(const std::vector<std::string>& files, const std::string& capacity,
         const std::string& output) {
  const double capacity_ah = parse_number(capacity).value_or(0);
  if (capacity_ah <= 0)
    throw UsageError("--capacity is one cell's rated capacity in Ah, such as 2.9.");
  std::vector<CellRecording> recordings;
  recordings.reserve(files.size());
  for (const std::string& file : files)
    recordings.push_back(read_cell_recording(file, capacity_ah));
  const ModelFit fitted = fit_model(recordings, capacity_ah);

  OutputFile file{output};
  file.write(model_toml(fitted.model));
  file.commit();
  for (const std::string& warning : fitted.warnings) fmt::print(stderr, "{}\n", warning);
  fmt::print(stderr,
             "The model follows the drives to {:.0f} mV RMS. Add this table to the profile.\n",
             fitted.rms_error_v * 1000);
}

}  // namespace packwatch::ground
