#pragma once

#include <deque>
#include <random>
#include <string>
#include <vector>

#include "car/sim/circuit/circuit.h"

namespace packwatch::sim {

struct RadioFaults {
  double loss = 0;   ///< The share of frames that are lost.
  double burst = 1;  ///< How many are lost in a row, on average.
  double bit_errors = 0;
  double dropped_bytes = 0;
  double rate = 0;  ///< Bytes a second, behind a buffer of 1 KiB; 0 is no limit.
  std::vector<Range<Millis>> outages;
};

/// From text such as "loss=0.3,burst=4,outage=60+300". Throws InputError.
RadioFaults parse_radio_faults(const std::string& text);

/// The air between the car and the ground.
class BadRadio {
 public:
  BadRadio(RadioFaults faults, std::uint32_t seed, ByteSink ground);

  void send(Bytes frame, Millis now);

 private:
  bool chance(double share) {
    return share > 0 && static_cast<double>(random_()) < share * 4294967296.0;
  }
  bool loses_frame();

  RadioFaults faults_;
  std::mt19937 random_;
  ByteSink ground_;
  bool in_burst_ = false;
  std::deque<std::uint8_t> buffer_;
  double credit_ = 0;
  Millis last_;
};

}  // namespace packwatch::sim
