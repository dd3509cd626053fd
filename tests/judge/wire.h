#pragma once

#include <set>

#include "common/frame.h"
#include "ground/sources/receiver/decoder.h"
#include "tests/judge/record.h"

namespace packwatch::judge {

/// Something that the car said, which was so at some moment of `when`.
template <class T>
struct Said {
  Window when;
  std::uint32_t boot = 0;
  T what;
};

/// Listens to the radio, and puts what it hears on the judge's clock.
class Wire {
 public:
  void hear(Bytes frame, Millis now);
  /// A frame may have waited out a jam, so for a while none says how the clocks differ.
  void note_jam(Millis now) { trusted_from_ = now + 200_ms; }

  std::vector<Said<Status>> statuses;
  std::vector<Said<Event>> events;  ///< Each once.
  std::vector<Said<Gauges>> gauges;

 private:
  void take(const ground::Packet& packet, Millis now);
  Millis earliest(Millis car_time) const;

  FrameReader frames_;
  ground::Decoder decoder_;
  Millis trusted_from_;

  // Of the present boot.
  std::uint32_t boot_ = 0;
  std::optional<Millis> least_lag_;
  std::set<std::uint32_t> numbers_;
  std::vector<Event> undated_;
};

}  // namespace packwatch::judge
