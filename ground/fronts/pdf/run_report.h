#pragma once

#include <string>

#include "ground/review/history.h"

namespace packwatch::ground {

/// Findings, plots, charges, notes and clearing records, as the bytes of a PDF. Throws InputError
/// and Cancelled.
std::string run_report(History& history, const Pace& pace = unwatched);

}  // namespace packwatch::ground
