// The logs of can-utils, and of serial adapters.
#include <algorithm>
#include <cmath>
#include <utility>

#include "common/text/dates.h"
#include "ground/sources/can/adapter_formats.h"
#include "ground/sources/can/formats.h"

namespace packwatch::ground {
namespace {

constexpr std::uint32_t error_frame_mark = 0x20000000;

bool is_error_frame(std::string_view id) {
  std::uint32_t number = 0;
  return id.size() == 8 && read_whole(id, number, 16) && (number & 0xE0000000) == error_frame_mark;
}

/// Two hexadecimal digits. A log is mostly these, and `from_chars` takes several times as long.
bool read_byte(char high, char low, std::uint8_t& byte) {
  static constexpr auto values = [] {
    std::array<std::uint8_t, 256> table{};
    table.fill(16);
    for (std::uint8_t value = 0; value < 16; ++value) {
      for (const char digit : {"0123456789abcdef"[value], "0123456789ABCDEF"[value]})
        table[static_cast<std::uint8_t>(digit)] = value;
    }
    return table;
  }();
  const int sixteens = values[static_cast<std::uint8_t>(high)];
  const int ones = values[static_cast<std::uint8_t>(low)];
  byte = static_cast<std::uint8_t>(sixteens * 16 + ones);
  return sixteens < 16 && ones < 16;
}

/// The width of an identifier says whether it has 29 bits.
bool read_candump_id(std::string_view id, BusFrame& frame) {
  return (id.size() == 3 || id.size() == 8) && read_id(id, id.size() == 8, frame);
}

/// (1673731047.577237) can0 036#0190A0026890A10A
class Candump final : public LineFormat {
 public:
  Candump() { origin = Millis{}; }
  const char* name() const override { return "candump log"; }

  Line read(std::string_view line, LoggedFrame& logged) override {
    if (line.starts_with('#')) return Line::comment;
    const Words words = words_of(line);
    if (words.size() < 3 || !words[0].starts_with('(') || !words[0].ends_with(')'))
      return Line::malformed;
    const std::size_t hash = words[2].find('#');
    if (hash == std::string_view::npos ||
        !read_fixed(words[0].substr(1, words[0].size() - 2), 6, logged.microseconds))
      return Line::malformed;
    const std::string_view id = words[2].substr(0, hash);
    std::string_view data = words[2].substr(hash + 1);
    if (is_error_frame(id) || data.starts_with('R') || data.starts_with('r')) return Line::other;
    const bool flexible = data.starts_with('#') && data.size() > 1;
    if (flexible) data.remove_prefix(2);
    data = data.substr(0, data.find('_'));

    BusFrame& frame = logged.frame;
    for (; !data.empty(); data.remove_prefix(2)) {
      if (data.starts_with('.')) data.remove_prefix(1);
      if (data.size() < 2 || frame.length == (flexible ? 64 : 8) ||
          !read_byte(data[0], data[1], frame.data[frame.length++]))
        return Line::malformed;
    }
    return frame_if(read_candump_id(id, frame));
  }
};

/// (000.004000)  can0  036   [8]  01 90 A0 02 68 90 A1 0A, with or without the time.
class CandumpScreen final : public LineFormat {
 public:
  CandumpScreen() { origin = Millis{}; }
  const char* name() const override { return "candump screen"; }

  Line read(std::string_view line, LoggedFrame& logged) override {
    const std::size_t close = line.starts_with('(') ? line.find(')') : std::string_view::npos;
    const bool timed = close != std::string_view::npos;
    if (timed && !read_time(line.substr(1, close - 1), logged.microseconds)) return Line::malformed;
    const Words words = words_of(line.substr(close + 1));
    const auto size = std::ranges::find_if(
        words, [](std::string_view word) { return word.starts_with('[') && word.ends_with(']'); });
    std::size_t count = 0;
    if (size == words.end() || size - words.begin() < 2 ||
        !read_whole(size->substr(1, size->size() - 2), count))
      return Line::malformed;
    const Words data{size + 1, words.end()};
    if (is_error_frame(size[-1]) || (!data.empty() && data[0] == "remote")) return Line::other;
    if (!read_candump_id(size[-1], logged.frame) || !read_data(data, count, logged.frame) ||
        (count > 0 && data[count - 1].size() != 2))
      return Line::malformed;
    untimed = !timed;
    return Line::frame;
  }

 private:
  bool read_time(std::string_view text, std::int64_t& microseconds) {
    if (const std::optional<WrittenTime> written = parse_written_time(text);
        written && written->has_date()) {
      microseconds = std::llround(written->since_1970(DateOrder::day_first).value_or(0) * 1e6);
      return true;
    }
    if (!read_fixed(trimmed(text), 6, microseconds)) return false;
    // With -td each time is the step from the frame before. Such times soon fall, as no others do.
    // A single small fall is only a frame out of order.
    if (microseconds < last_ && last_ < 1'000'000)
      steps_ = steps_ || std::exchange(fell_, true) || microseconds < last_ / 2;
    last_ = microseconds;
    sum_ = std::min(sum_ + microseconds, INT64_MAX / 2);
    if (steps_) microseconds = sum_;
    return true;
  }

  bool steps_ = false;
  bool fell_ = false;
  std::int64_t last_ = 0;
  std::int64_t sum_ = 0;
};

/// t03680E86D20161869824, and then perhaps four digits of milliseconds.
class Slcan final : public LineFormat {
 public:
  explicit Slcan(bool timed) { untimed = !timed; }
  const char* name() const override { return "slcan or CANdapter text"; }

  Line read(std::string_view line, LoggedFrame& logged) override {
    while (line.starts_with('\a') || line.starts_with('\x06')) line.remove_prefix(1);
    if (line.empty() || line == "z" || line == "Z") return Line::comment;
    std::uint32_t stamp = 0;
    if ((line[0] == 'r' || line[0] == 'R') && line.size() > 3 &&
        read_whole(line.substr(1, 3), stamp, 16))
      return Line::comment;
    const std::optional<BusFrame> frame = parse_slcan(line);
    if (!frame) return Line::malformed;
    logged.frame = *frame;
    // Damage can leave a line that would be sound in a file of the other kind.
    const std::size_t digits =
        line.size() - (frame->extended ? 10 : 5) - std::size_t{2} * frame->length;
    if (untimed || digits == 0) return frame_if(untimed && digits == 0);
    read_whole(line.substr(line.size() - digits), stamp, 16);
    if (stamp >= period_) period_ = std::int64_t{1} << (4 * digits);
    if (std::int64_t{stamp} + period_ / 2 < last_) turns_ += period_;
    last_ = stamp;
    logged.microseconds = (turns_ + stamp) * 1000;
    return Line::frame;
  }

 private:
  std::int64_t period_ = 60'000;  ///< Unless a stamp shows that this adapter counts further.
  std::int64_t last_ = 0;
  std::int64_t turns_ = 0;
};

}  // namespace

std::unique_ptr<LineFormat> candump_format() { return std::make_unique<Candump>(); }
std::unique_ptr<LineFormat> candump_screen_format() { return std::make_unique<CandumpScreen>(); }
std::unique_ptr<LineFormat> slcan_format(bool timed) { return std::make_unique<Slcan>(timed); }

}  // namespace packwatch::ground
