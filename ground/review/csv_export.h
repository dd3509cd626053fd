#pragma once

#include "common/text/output_file.h"
#include "db/reader.h"

namespace packwatch::ground {

/// The part of a log to export.
struct Excerpt {
  Range<Millis> span{{}, db::Reader::end_of_time};
  /// Column names, in which * stands for anything. With none, the usual ones.
  std::vector<std::string> channels;
};

/// One row for each snapshot, in time order, and one for each sample of a chosen signal that falls
/// between them. An unknown value is empty. Throws InputError and Cancelled.
void export_csv(const db::Reader& log, OutputFile& output, const Excerpt& excerpt = {},
                const Pace& pace = unwatched);

}  // namespace packwatch::ground
