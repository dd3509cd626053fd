#pragma once

#include "common/text/output_file.h"
#include "db/reader.h"

namespace packwatch::ground {

/// One row for each snapshot, in time order. An unknown value is empty.
void export_csv(const db::Reader& log, OutputFile& output);

}  // namespace packwatch::ground
