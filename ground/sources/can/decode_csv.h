#pragma once

#include <string>
#include <vector>

#include "common/text/long_work.h"
#include "common/text/output_file.h"
#include "ground/sources/can/dbc.h"

namespace packwatch::ground {

/// Writes time_s,message,signal,value,label for every signal of every frame that `database` knows.
/// Returns what the user should be told. Throws InputError and Cancelled.
std::vector<std::string> decode_to_csv(const std::string& can_log, const CanDatabase& database,
                                       OutputFile& output, const Pace& pace = unwatched);

}  // namespace packwatch::ground
