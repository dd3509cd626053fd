#pragma once

#include "common/charging.h"
#include "ground/fit/cell_recording.h"

namespace packwatch::ground {

struct ModelFit {
  FittedModel model;
  double rms_error_v = 0;  ///< On the drives, above a fifth of the charge.
  std::vector<std::string> warnings;
};

/// Least squares over one slow discharge and one or more drives. Throws InputError, saying what the
/// recordings lack.
ModelFit fit_model(std::vector<CellRecording> recordings, double capacity_ah);

/// The [model] table of a profile.
std::string model_toml(const FittedModel& model);

}  // namespace packwatch::ground
