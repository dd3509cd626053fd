#pragma once

#include <string>
#include <vector>

#include "ground/review/checklist_runs.h"

namespace packwatch::db {
class Reader;
}

namespace packwatch::ground {

/// What the log itself bears out of a clearing, for those who sign its record. Each is a sentence.
struct ClearingEvidence {
  std::vector<std::string> confirmed;
  std::vector<std::string> unconfirmed;
};

/// Goes by all that the log holds now, also what the car sent afterwards. Throws InputError.
ClearingEvidence clearing_evidence(const db::Reader& log, const ChecklistRun& run);

}  // namespace packwatch::ground
