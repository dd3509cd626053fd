#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "common/text/line_reader.h"
#include "common/units.h"
#include "ground/sources/can/bus_frame.h"
#include "ground/sources/can/skipped.h"

namespace packwatch::ground {

struct LoggedFrame {
  std::int64_t microseconds = 0;  ///< As the file counts: from 1970, or from its own start.
  BusFrame frame;
};

/// The data frames of a CAN log, in bounded memory. Everything throws InputError.
class CanLog {
 public:
  virtual ~CanLog() = default;

  /// False at the end.
  virtual bool next(LoggedFrame& logged) = 0;
  /// Such as "Vector ASC".
  virtual std::string format() const = 0;
  /// The time since 1970 at which the file's own time is zero, if it says.
  virtual std::optional<Millis> origin() const = 0;
  /// What the reader should be told, so far.
  virtual std::vector<std::string> remarks() const = 0;
};

/// Goes by the content. Null, with nothing taken from `bytes`, if it is of no known format. `bytes`
/// must outlive the log.
std::unique_ptr<CanLog> recognise_can_log(ByteStream& bytes);
/// The same, but throws InputError.
std::unique_ptr<CanLog> open_can_log(ByteStream& bytes);

}  // namespace packwatch::ground
