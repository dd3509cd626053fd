#include "car/sim/bad_radio.h"

#include <algorithm>
#include <sstream>
#include <utility>

#include "common/text/input_error.h"
#include "common/text/strings.h"

namespace packwatch::sim {
namespace {

constexpr std::size_t buffer_size = 1024;

/// False if the setting makes no sense.
bool apply(const std::string& name, const std::string& text, RadioFaults& faults) {
  if (const std::size_t plus = text.find('+'); name == "outage" && plus != std::string::npos) {
    const double start = parse_number(text.substr(0, plus)).value_or(-1);
    const double length = parse_number(text.substr(plus + 1)).value_or(-1);
    faults.outages.push_back({Millis::from_si(start), Millis::from_si(start + length)});
    return start >= 0 && length >= 0;
  }
  const double value = parse_number(text).value_or(-1);
  const auto set = [&](const char* wanted, double& field, double least, double most) {
    if (name == wanted) field = value;
    return name == wanted && value >= least && value <= most;
  };
  return set("loss", faults.loss, 0, 0.99) || set("burst", faults.burst, 1, 1e6) ||
         set("bit_errors", faults.bit_errors, 0, 1) ||
         set("dropped_bytes", faults.dropped_bytes, 0, 1) || set("rate", faults.rate, 1, 1e9);
}

}  // namespace

RadioFaults parse_radio_faults(const std::string& text) {
  RadioFaults faults;
  std::istringstream settings{text};
  for (std::string setting; std::getline(settings, setting, ',');) {
    const std::size_t equals = setting.find('=');
    if (apply(std::string{trimmed(setting.substr(0, equals))}, setting.substr(equals + 1), faults))
      continue;
    throw InputError(
        "--radio", 0, "cannot use " + in_quotes(setting),
        "Write some of loss=0.3,burst=4,bit_errors=1e-4,dropped_bytes=1e-3,rate=500,outage=60+300");
  }
  return faults;
}

BadRadio::BadRadio(RadioFaults faults, std::uint32_t seed, ByteSink ground)
    : faults_(std::move(faults)), random_(seed), ground_(std::move(ground)) {}

// Bursts begin just often enough for the share of lost frames to come out right.
bool BadRadio::loses_frame() {
  if (faults_.burst == 1) return chance(faults_.loss);
  const double ends = 1 / faults_.burst;
  return in_burst_ = in_burst_ ? !chance(ends) : chance(ends * faults_.loss / (1 - faults_.loss));
}

void BadRadio::send(Bytes frame, Millis now) {
  const bool out =
      std::ranges::any_of(faults_.outages, [&](const auto& span) { return span.contains(now); });
  if (out || loses_frame()) frame = {};
  for (std::uint8_t byte : frame) {
    for (int bit = 0; bit < 8 && faults_.bit_errors > 0; ++bit) {
      if (chance(faults_.bit_errors)) byte ^= static_cast<std::uint8_t>(1 << bit);
    }
    if (!chance(faults_.dropped_bytes) && buffer_.size() < buffer_size) buffer_.push_back(byte);
  }

  std::size_t count = buffer_.size();
  if (faults_.rate > 0) {
    credit_ = std::min<double>(credit_ + faults_.rate * (now - std::exchange(last_, now)).si(),
                               buffer_size);
    count = std::min(count, static_cast<std::size_t>(credit_));
    credit_ -= static_cast<double>(count);
  }
  const std::vector<std::uint8_t> carried{buffer_.begin(),
                                          buffer_.begin() + static_cast<std::ptrdiff_t>(count)};
  buffer_.erase(buffer_.begin(), buffer_.begin() + static_cast<std::ptrdiff_t>(count));
  if (!carried.empty()) ground_(carried);
}

}  // namespace packwatch::sim
