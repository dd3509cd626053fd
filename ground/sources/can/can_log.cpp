#include "ground/sources/can/can_log.h"

#include <algorithm>
#include <utility>

#include "common/text/input_error.h"
#include "ground/sources/can/formats.h"

namespace packwatch::ground {
namespace {

using Line = LineFormat::Line;
using FormatMaker = std::unique_ptr<LineFormat> (*)();

constexpr std::size_t sample_size = 1 << 16;
constexpr std::int64_t untimed_step_us = 1000;

class TextLog final : public CanLog {
 public:
  TextLog(ByteStream& bytes, std::unique_ptr<LineFormat> format)
      : lines_(bytes), format_(std::move(format)) {}

  bool next(LoggedFrame& logged) override {
    for (std::string_view line; lines_.next(line);) {
      line = trimmed(line);
      logged.frame = {};
      const Line kind = line.empty() ? Line::comment : format_->read(line, logged);
      if (kind == Line::malformed) malformed_.add(lines_.line_number());
      if (kind == Line::other) ++others_;
      if (kind != Line::frame) continue;
      if (format_->untimed) logged.microseconds = frames_ * untimed_step_us;
      ++frames_;
      return true;
    }
    return false;
  }

  std::string format() const override { return format_->name(); }
  std::optional<Millis> origin() const override { return format_->origin; }
  std::vector<std::string> remarks() const override {
    std::vector<std::string> all;
    if (format_->untimed)
      all.emplace_back("The file has no times, so its frames are set 1 ms apart.");
    if (malformed_.count() > 0) all.push_back(malformed_.text("malformed line"));
    return all;
  }

  /// How well the rest of the file fits the format; 0 if it does not.
  std::int64_t fit() {
    for (LoggedFrame logged; next(logged);) {
    }
    const std::int64_t sound = frames_ + others_;
    return sound * 4 > malformed_.count() ? sound + frames_ : 0;
  }

 private:
  LineReader lines_;
  std::unique_ptr<LineFormat> format_;
  std::int64_t frames_ = 0;
  std::int64_t others_ = 0;
  Skipped malformed_;
};

}  // namespace

Words words_of(std::string_view line) {
  thread_local std::vector<std::string_view> words;
  words.clear();
  const auto blank = [](char c) { return c == ' ' || c == '\t'; };
  for (const char* at = line.begin();
       (at = std::find_if_not(at, line.end(), blank)) != line.end();) {
    const char* const start = std::exchange(at, std::find_if(at, line.end(), blank));
    words.emplace_back(start, at);
  }
  return words;
}

bool read_fixed(std::string_view text, int decimals, std::int64_t& count) {
  constexpr std::int64_t most = 400'000'000'000'000'000;
  std::optional<int> after_point;
  count = 0;
  for (const char c : text) {
    if ((c == '.' || c == ',') && !after_point) {
      after_point = 0;
    } else if (c < '0' || c > '9' || count > most / 10) {
      return false;
    } else if (!after_point || ++*after_point <= decimals) {
      count = count * 10 + (c - '0');
    }
  }
  for (int digit = after_point.value_or(0); digit < decimals; ++digit) {
    if (count > most / 10) return false;
    count *= 10;
  }
  return !text.empty();
}

bool read_id(std::string_view text, bool extended, BusFrame& frame, int base) {
  if (!read_whole(text, frame.id, base)) return false;
  frame.extended = extended;
  return frame.id < (extended ? 1U << 29 : 1U << 11);
}

bool read_data(Words words, std::size_t count, BusFrame& frame, int base) {
  if (count > words.size() || count > frame.data.size()) return false;
  frame.length = static_cast<std::uint8_t>(count);
  for (std::size_t i = 0; i < count; ++i) {
    if (!read_whole(words[i], frame.data[i], base)) return false;
  }
  return true;
}

std::unique_ptr<CanLog> recognise_can_log(ByteStream& bytes) {
  const std::string sample{bytes.peek(sample_size).substr(0, sample_size)};
  if (sample.starts_with("LOGG") && sample.find('\0') < 8) return open_blf(bytes);
  FormatMaker best = nullptr;
  std::int64_t best_fit = 0;
  for (const FormatMaker make : std::initializer_list<FormatMaker>{
           candump_format, candump_screen_format, [] { return slcan_format(true); },
           [] { return slcan_format(false); }, asc_format, trc_format, savvycan_format}) {
    ByteStream copy{bytes.name(), sample};
    if (const std::int64_t fit = TextLog{copy, make()}.fit(); fit > best_fit) {
      best = make;
      best_fit = fit;
    }
  }
  return best ? std::make_unique<TextLog>(bytes, best()) : nullptr;
}

std::unique_ptr<CanLog> open_can_log(ByteStream& bytes) {
  if (std::unique_ptr<CanLog> log = recognise_can_log(bytes)) return log;
  throw InputError(
      bytes.name(), 0, bytes.peek(1).empty() ? "is empty" : "is not a CAN log that Packwatch knows",
      "It reads candump, Vector ASC and BLF, PCAN TRC, SavvyCAN CSV, slcan and CANdapter logs");
}

}  // namespace packwatch::ground
