#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ground/sources/import/source.h"

namespace packwatch::ground {

/// What a row has in its time column.
struct TimeField {
  std::optional<double> number;
  std::optional<WrittenTime> written;
};

struct ColumnTimes {
  std::vector<std::optional<Millis>> times;  ///< Nothing for a row whose time makes no sense.
  bool dated = false;                        ///< They count from 1970.
};

/// Works out what kind of time a column holds, from all of it. Throws InputError, naming the
/// setting that settles it, if that cannot be told.
ColumnTimes read_times(const std::string& file, const SourceSignal& column,
                       const std::vector<TimeField>& fields, const MappedTime& settings);

/// Spaces rows that bear the same time evenly over the clock's step. `times` never go back.
void spread_repeats(std::vector<Millis>& times);

}  // namespace packwatch::ground
