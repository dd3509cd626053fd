#pragma once

#include <string>

namespace packwatch::test {

struct ChargeTrial {
  std::string cycle;
  double from_share = 0;  ///< Of the way through the recording, at which the board is switched on.
  double offset_a = 0;
  double settling_s = 0;  ///< Left out of the mean.
  bool with_model = true;
};

/// The mean distance, in points, of `bench`'s state of charge from the tester's own counter.
double charge_error(const ChargeTrial& trial);

}  // namespace packwatch::test
