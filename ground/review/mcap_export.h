#pragma once

#include "common/text/output_file.h"
#include "db/reader.h"

namespace packwatch::ground {

/// Snapshots, signals, events and notes, as the messages of proto/packwatch_export.proto. Throws
/// InputError and Cancelled.
void export_mcap(const db::Reader& log, OutputFile& output, Range<Millis> span,
                 const Pace& pace = unwatched);

}  // namespace packwatch::ground
