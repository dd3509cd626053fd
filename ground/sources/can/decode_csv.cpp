#include "ground/sources/can/decode_csv.h"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "ground/sources/can/can_log.h"

namespace packwatch::ground {
namespace {

/// Most values have a few decimals, and whole numbers are written far sooner. False if this has
/// more.
bool append_short(std::string& row, double value) {
  constexpr std::uint64_t million = 1'000'000;
  const double millionths = std::abs(value) * million;
  if (!(millionths >= 100 && millionths < 1e14)) return false;
  const auto count = static_cast<std::uint64_t>(std::llround(millionths));
  if (std::abs(millionths - static_cast<double>(count)) > millionths * 2.5e-16) return false;
  if (value < 0) row += '-';
  row += fmt::format_int{count / million}.c_str();
  if (count % million == 0) return true;
  const fmt::format_int padded{million + count % million};
  const std::string_view decimals{padded.data() + 1, padded.size() - 1};
  row += '.';
  row += decimals.substr(0, decimals.find_last_not_of('0') + 1);
  return true;
}

void append_value(std::string& row, const DbcSignal& signal, std::uint64_t bits) {
  using enum DbcSignal::Type;
  std::array<char, 32> digits{};
  char* const first = digits.data();
  char* const last = first + digits.size();
  // A double would round a serial number of 64 bits.
  const bool as_sent = signal.scale == 1 && signal.offset == 0;
  if (as_sent && signal.type == unsigned_integer) {
    row.append(first, std::to_chars(first, last, bits).ptr);
  } else if (as_sent && signal.type == signed_integer) {
    row.append(first, std::to_chars(first, last, signal.whole(bits)).ptr);
  } else if (!append_short(row, signal.value(bits))) {
    // Fifteen digits leave out what only comes of holding a decimal factor in binary.
    row.append(first,
               std::to_chars(first, last, signal.value(bits), std::chars_format::general, 15).ptr);
  }
}

void append_rows(std::string& rows, const LoggedFrame& logged, const DbcMessage& message,
                 const std::vector<std::string>& names) {
  std::array<char, 32> digits{};
  const std::string_view time{digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}.{:06}"),
                                                            logged.microseconds / 1'000'000,
                                                            logged.microseconds % 1'000'000)};
  for (std::size_t i = 0; i < names.size(); ++i) {
    const DbcSignal& signal = message.parts[i];
    if (!message.holds(signal, logged.frame.bytes())) continue;
    const std::uint64_t bits = signal.bits_in(logged.frame.bytes());
    rows.append(time).append(names[i]);
    append_value(rows, signal, bits);
    rows += ',';
    if (const auto label = signal.labels.find(signal.whole(bits)); label != signal.labels.end())
      rows += csv_text(label->second);
    rows += '\n';
  }
}

}  // namespace

std::vector<std::string> decode_to_csv(const std::string& can_log, const CanDatabase& database,
                                       OutputFile& output, const Pace& pace) {
  ByteStream bytes{can_log};
  const std::unique_ptr<CanLog> log = open_can_log(bytes);
  std::vector<std::vector<std::string>> names;
  for (const DbcMessage& message : database.messages()) {
    names.emplace_back();
    for (const DbcSignal& signal : message.parts)
      names.back().push_back("," + csv_text(message.name) + "," + csv_text(signal.name) + ",");
  }

  std::string rows = "time_s,message,signal,value,label\n";
  std::int64_t frames = 0;
  std::int64_t unknown = 0;
  for (LoggedFrame logged; log->next(logged);) {
    const std::vector<std::size_t>& found = database.find(logged.frame);
    if (found.empty()) ++unknown;
    if (!found.empty()) append_rows(rows, logged, database.messages()[found[0]], names[found[0]]);
    if (++frames % 256 != 0) continue;
    output.write(rows);
    rows.clear();
    pace(bytes.progress());
  }
  output.write(rows);

  std::vector<std::string> remarks = log->remarks();
  remarks.push_back(fmt::format("Decoded {} of {} ({}).{}", frames - unknown,
                                counted(frames, "frame"), log->format(),
                                unknown > 0 ? " No DBC describes the rest." : ""));
  return remarks;
}

}  // namespace packwatch::ground
