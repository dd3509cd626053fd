#include "car/drivers/ir155.h"

#include <algorithm>

namespace packwatch::car {
namespace {

constexpr Millis silent_after = 250_ms;  // The slowest signal is 10 Hz.
constexpr std::int32_t most_kilohms = 50'000;

Kilohms resistance(std::int32_t duty_per_10k) {
  if (duty_per_10k <= 500) return {most_kilohms};
  return {std::clamp<std::int32_t>(10'800'000 / (duty_per_10k - 500) - 1200, 0, most_kilohms)};
}

}  // namespace

void Ir155::update(std::optional<Pulse> pulse, Millis now, ShutdownInputs& inputs) {
  if (pulse) last_pulse_ = now;
  if (!pulse && now - last_pulse_ < silent_after) return;

  inputs.insulation_state = InsulationState::silent;
  inputs.insulation = Validity::missing;
  if (!pulse || pulse->period_us == 0 || pulse->high_us > pulse->period_us) return;
  const std::uint32_t hertz = (1'000'000 + pulse->period_us / 2) / pulse->period_us;
  const auto duty =
      static_cast<std::int32_t>(std::uint64_t{pulse->high_us} * 10'000 / pulse->period_us);
  if ((hertz + 2) % 10 > 4) return;  // More than 2 Hz from any of its frequencies.

  switch ((hertz + 2) / 10) {
    case 1:
    case 2:  // The same measurement, while the bus is at a low voltage.
      inputs.insulation_state = InsulationState::measuring;
      inputs.insulation = resistance(duty);
      break;
    case 3:
      inputs.insulation_state =
          duty < 1500 ? InsulationState::estimated_good : InsulationState::estimated_bad;
      break;
    case 4: inputs.insulation_state = InsulationState::device_error; break;
    case 5: inputs.insulation_state = InsulationState::chassis_lead_open; break;
    default: break;
  }
}

}  // namespace packwatch::car
