#include "ground/sources/link/device_link.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <utility>

#include "common/text/input_error.h"

namespace packwatch::ground {
namespace {

constexpr int look_every_ms = 250;
constexpr int silent_looks_allowed = 40;
constexpr std::uint64_t foreign_frames_before_hint = 500;

}  // namespace

DeviceLink::DeviceLink(const LinkAddress& address)
    : address_(address), segments_(address.can_id.value_or(default_telemetry_can_id)) {
  connect(&timer_, &QTimer::timeout, this, &DeviceLink::look_after);
}

void DeviceLink::start(IfAbsent if_absent) {
  timer_.start(look_every_ms);
  if (if_absent == IfAbsent::wait) return look_after();
  open_ = true;
  open();
}

void DeviceLink::look_after() {
  // Only now, so that a link which opens and fails at once is not back each time.
  if (open_ && is_established()) trouble_.clear();
  if (open_ && ++silent_looks_ < silent_looks_allowed) return;
  if (open_ && !is_established()) lose(address_.text + " does not answer. Packwatch keeps trying.");
  silent_looks_ = 0;
  open_ = false;
  close();
  try {
    open_ = true;
    open();
  } catch (const InputError& error) {
    lose(error.what());
  }
}

void DeviceLink::lose(const std::string& cause_and_remedy) {
  if (!std::exchange(open_, false)) return;
  // A device passes through odd states as it comes and goes, so a new cause must come twice.
  if (trouble_.empty() || cause_and_remedy == last_cause_) trouble_ = cause_and_remedy;
  last_cause_ = cause_and_remedy;
  close();
}

void DeviceLink::deliver(const QByteArray& bytes) {
  silent_looks_ = 0;
  Q_EMIT received(bytes);
}

void DeviceLink::deliver(const BusFrame& frame) {
  silent_looks_ = 0;
  Q_EMIT frame_heard(frame);
  const Bytes bytes = segments_.read(frame.id, frame.extended, frame.bytes());
  foreign_frames_ = bytes.empty() ? foreign_frames_ + 1 : 0;
  if (!bytes.empty())
    Q_EMIT received({reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes)});
}

std::string DeviceLink::detail() const {
  if (others_welcome_ || foreign_frames_ < foreign_frames_before_hint) return "";
  return fmt::format(
      "The bus is busy, but has no telemetry on 0x{:X}. Give the car's can_id with ?id=, or choose "
      "a map",
      address_.can_id.value_or(default_telemetry_can_id));
}

}  // namespace packwatch::ground
