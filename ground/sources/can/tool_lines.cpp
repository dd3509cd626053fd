// The text logs of Vector's, PEAK's and SavvyCAN's tools.
#include <algorithm>

#include "common/text/dates.h"
#include "ground/sources/can/adapter_formats.h"
#include "ground/sources/can/formats.h"

namespace packwatch::ground {
namespace {

bool is_direction(std::string_view word) {
  return word == "Rx" || word == "Tx" || word == "RX" || word == "TX";
}

class Asc final : public LineFormat {
 public:
  const char* name() const override { return "Vector ASC"; }

  Line read(std::string_view line, LoggedFrame& logged) override {
    if (line.starts_with("//")) return Line::comment;
    const Words words = words_of(line);
    if (!read_fixed(words[0], 6, logged.microseconds)) return read_header(line, words);
    if (relative_) logged.microseconds = now_ = std::min(now_ + logged.microseconds, INT64_MAX / 2);
    if (words.size() > 4 && words[1] == "CANFD")
      return read_flexible(words.subspan(4), logged.frame);
    // Status, statistics and other buses' events.
    if (words.size() < 5 || !is_direction(words[3]) || lower_case(words[4]) != "d")
      return words.size() < 3 || (words.size() == 4 && is_direction(words[3])) || !seen_header_
                 ? Line::malformed
                 : Line::comment;
    std::size_t code = 0;
    return frame_if(
        words.size() > 5 &&
        (read_identifier(words[2], base_, logged.frame) ||
         read_stated_identifier(words, logged.frame)) &&
        read_whole(words[5], code, base_) &&
        read_data(words.subspan(6), std::min<std::size_t>(code, 8), logged.frame, base_));
  }

 private:
  Line read_header(std::string_view line, Words words) {
    const std::string first = lower_case(words[0]);
    if (first == "base" && words.size() > 1) {
      base_ = words[1] == "dec" ? 10 : 16;
      relative_ = words.back() == "relative";
      seen_header_ = true;
      return Line::other;
    }
    if (first == "date") {
      const std::optional<WrittenTime> written = parse_written_time(line.substr(4));
      if (const auto start = written ? written->since_1970(DateOrder::day_first) : std::nullopt)
        origin = Millis::from_si(*start);
      seen_header_ = seen_header_ || origin;
    }
    const bool known = first == "date" || first == "internal" || first == "no" ||
                       first == "begin" || first == "end";
    return known ? Line::comment : Line::malformed;
  }

  static bool read_identifier(std::string_view word, int base, BusFrame& frame) {
    const bool extended = word.ends_with('x') || word.ends_with('X');
    return read_id(word.substr(0, word.size() - (extended ? 1 : 0)), extended, frame, base);
  }

  /// Where a name stands for the identifier, the line ends with "ID = 256", in decimal.
  static bool read_stated_identifier(Words words, BusFrame& frame) {
    return words[words.size() - 3] == "ID" && read_identifier(words.back(), 10, frame);
  }

  /// The identifier, perhaps a name, two flags, the length's code, the length and the data.
  Line read_flexible(Words words, BusFrame& frame) const {
    if (words[0] == "ErrorFrame") return Line::comment;
    const std::size_t flags = words.size() > 1 && words[1] != "0" && words[1] != "1" ? 2 : 1;
    std::size_t count = 0;
    if (words.size() < flags + 4 || !read_identifier(words[0], base_, frame) ||
        !read_whole(words[flags + 3], count))
      return Line::malformed;
    if (count == 0 && words[flags + 2] != "0") return Line::other;  // A remote frame.
    return frame_if(read_data(words.subspan(flags + 4), count, frame, base_));
  }

  int base_ = 16;
  bool relative_ = false;
  bool seen_header_ = false;
  std::int64_t now_ = 0;
};

class Trc final : public LineFormat {
 public:
  const char* name() const override { return "PCAN TRC"; }

  Line read(std::string_view line, LoggedFrame& logged) override {
    if (line.starts_with(';')) return read_header(line);
    const Words words = words_of(line);
    if (columns_.empty() && !words[0].ends_with(')')) return Line::malformed;
    const std::string_view columns =
        columns_.empty() ? first_columns(words) : std::string_view{columns_};
    const auto word = [&](char column) {
      return columns.find(column) < words.size() ? words[columns.find(column)] : "";
    };
    if (!read_fixed(word('O'), 3, logged.microseconds)) return Line::malformed;

    const std::string_view type = word('T');
    const bool flexible = type == "FD" || type == "FB" || type == "FE" || type == "BI";
    const bool data_frame = type.empty() || is_direction(type) || type == "DT" || flexible;
    if (!data_frame || word('I') == "FFFFFFFF" || word('D') == "RTR") return Line::other;
    std::size_t count = 0;
    if (!read_whole(word('l').empty() ? word('L') : word('l'), count)) return Line::malformed;
    if (word('l').empty())
      count = flexible ? flexible_length(count) : std::min<std::size_t>(count, 8);
    return frame_if(
        read_id(word('I'), word('I').size() > 4, logged.frame) &&
        read_data(words.subspan(std::min(columns.find('D'), words.size())), count, logged.frame));
  }

 private:
  /// Versions 1.0 to 1.3 do not name their columns, but the direction's place tells them apart.
  static std::string_view first_columns(Words words) {
    const auto is_type = [&](std::size_t i) {
      return i < words.size() &&
             (is_direction(words[i]) || words[i] == "Warng" || words[i] == "Error");
    };
    if (is_type(2)) return "NOTILD";
    if (is_type(3)) return words.size() > 5 && words[5] == "-" ? "NOBTIRLD" : "NOBTILD";
    return "NOILD";
  }

  Line read_header(std::string_view line) {
    constexpr double days_to_1970 = 25569;
    const std::string_view value = line.substr(line.find('=') + 1);
    if (line.starts_with(";$COLUMNS=")) {
      columns_ = value.substr(0, 64);
      std::erase_if(columns_, [](char c) { return c == ',' || c == ' '; });
    }
    if (line.starts_with(";$FILEVERSION=2") && columns_.empty()) columns_ = "NOTIdlD";
    if (const std::optional<double> days = parse_number(value);
        days && line.starts_with(";$STARTTIME="))
      origin = Millis::from_si(from_local_time((*days - days_to_1970) * 86400));
    return line.starts_with(";$") ? Line::other : Line::comment;
  }

  std::string columns_;
};

/// Time Stamp,ID,Extended,Dir,Bus,LEN,D1,... Older files have no Dir.
class SavvyCan final : public LineFormat {
 public:
  SavvyCan() { origin = Millis{}; }
  const char* name() const override { return "SavvyCAN CSV"; }

  Line read(std::string_view line, LoggedFrame& logged) override {
    plain_ = lower_case(line);
    std::ranges::replace_if(
        plain_, [](char c) { return c == ',' || c == ';' || c == '"'; }, ' ');
    const Words words = words_of(plain_);
    if (words.empty() || line.starts_with("sep=")) return Line::comment;
    if (const auto id = std::ranges::find(words, "id");
        id != words.end() && std::ranges::count(words, "extended") == 1) {
      const auto length = std::find(id, words.end(), "len");
      length_column_ = length == words.end() ? 0 : static_cast<std::size_t>(length - id) + 1;
      return length_column_ > 2 ? Line::other : Line::malformed;
    }
    if (length_column_ <= 2 || words.size() <= length_column_) return Line::malformed;
    std::size_t count = 0;
    const bool in_seconds = words[0].find('.') != std::string_view::npos;
    return frame_if(read_fixed(words[0], in_seconds ? 6 : 0, logged.microseconds) &&
                    read_id(words[1].substr(words[1].starts_with("0x") ? 2 : 0),
                            words[2] == "true" || words[2] == "1", logged.frame) &&
                    read_whole(words[length_column_], count) &&
                    read_data(words.subspan(length_column_ + 1), count, logged.frame));
  }

 private:
  std::string plain_;
  std::size_t length_column_ = 0;
};

}  // namespace

std::unique_ptr<LineFormat> asc_format() { return std::make_unique<Asc>(); }
std::unique_ptr<LineFormat> trc_format() { return std::make_unique<Trc>(); }
std::unique_ptr<LineFormat> savvycan_format() { return std::make_unique<SavvyCan>(); }

}  // namespace packwatch::ground
