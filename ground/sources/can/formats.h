#pragma once

#include <charconv>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "ground/sources/can/can_log.h"

// The formats of CAN log, and what their readers share. For this folder alone.

namespace packwatch::ground {

/// One text format. It keeps whatever the header has said.
class LineFormat {
 public:
  enum class Line {
    frame,
    other,    ///< Of this format, but no data frame: its header, a remote frame, an error frame.
    comment,  ///< Harmless, but no sign of this format.
    malformed,
  };

  virtual ~LineFormat() = default;
  /// `line` is trimmed, and never empty.
  virtual Line read(std::string_view line, LoggedFrame& logged) = 0;
  virtual const char* name() const = 0;

  std::optional<Millis> origin;
  bool untimed = false;  ///< The file gives no times.
};

std::unique_ptr<LineFormat> candump_format();
std::unique_ptr<LineFormat> candump_screen_format();
std::unique_ptr<LineFormat> slcan_format(bool timed);
std::unique_ptr<LineFormat> asc_format();
std::unique_ptr<LineFormat> trc_format();
std::unique_ptr<LineFormat> savvycan_format();
std::unique_ptr<CanLog> open_blf(ByteStream& bytes);

using Words = std::span<const std::string_view>;

/// The words of a line, between spaces and tabs. They last until this thread's next call.
Words words_of(std::string_view line);

template <class Number>
bool read_whole(std::string_view text, Number& number, int base = 10) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number, base);
  return error == std::errc{} && end == text.data() + text.size();
}

/// A decimal number, exactly, in units of 10 to the power of minus `decimals`.
bool read_fixed(std::string_view text, int decimals, std::int64_t& count);
bool read_id(std::string_view text, bool extended, BusFrame& frame, int base = 16);
/// The first `count` words, each a byte.
bool read_data(Words words, std::size_t count, BusFrame& frame, int base = 16);

inline LineFormat::Line frame_if(bool sound) {
  return sound ? LineFormat::Line::frame : LineFormat::Line::malformed;
}

}  // namespace packwatch::ground
