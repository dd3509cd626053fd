#include "car/telemetry/freeze_frame.h"

#include <algorithm>

namespace packwatch::car {
namespace {

// Vetted values are far above this, which leaves room below for the reasons to distrust one.
constexpr int first_invalid_code = INT16_MIN;
constexpr int lowest_value = INT16_MIN + 256;

template <class Q>
std::int16_t packed(Reading<Q> reading) {
  return static_cast<std::int16_t>(reading.valid()
                                       ? reading.value().count
                                       : first_invalid_code + static_cast<int>(reading.validity()));
}

template <class Q>
Reading<Q> unpacked(std::int16_t code) {
  if (code >= lowest_value) return Q{code};
  return static_cast<Validity>(code - first_invalid_code);
}

}  // namespace

LeadUp::LeadUp(Layout layout)
    : layout_(layout), slots_(std::min(most_slots, channels_.size() / width())) {
  const auto gaps = static_cast<std::int64_t>(slots_ - 2);
  interval_ = snapshot_period * ((span.count / snapshot_period.count + gaps - 1) / gaps);
}

void LeadUp::add(const Snapshot& snapshot) {
  if (snapshot.time < next_due_) return;
  next_due_ = snapshot.time + interval_;

  heads_[next_slot_] = {snapshot.time, snapshot.status};
  std::int16_t* out = &channels_[next_slot_ * width()];
  for (const auto& cell : snapshot.cells) *out++ = packed(cell);
  for (const auto& sensor : snapshot.sensors) *out++ = packed(sensor);
  next_slot_ = (next_slot_ + 1) % slots_;
  size_ = std::min(size_ + 1, slots_);
}

void LeadUp::read(std::size_t index, Snapshot& snapshot) const {
  const std::size_t slot = (next_slot_ + slots_ - size_ + index) % slots_;
  snapshot.time = heads_[slot].time;
  snapshot.status = heads_[slot].status;
  snapshot.bleeding.reset();
  snapshot.cells.clear();
  snapshot.sensors.clear();
  const std::int16_t* in = &channels_[slot * width()];
  for (int i = 0; i < layout_.cells; ++i) snapshot.cells.push_back(unpacked<Millivolts>(*in++));
  for (int i = 0; i < layout_.sensors; ++i)
    snapshot.sensors.push_back(unpacked<Decicelsius>(*in++));
}

}  // namespace packwatch::car
