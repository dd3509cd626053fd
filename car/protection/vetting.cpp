#include "car/protection/vetting.h"

namespace packwatch::car {
namespace {

constexpr Millis analogue_stale_after = cycle_period * 3;
constexpr Millis speed_stale_after = 500_ms;  // Motor controllers report every 200 ms.

template <class Q>
Reading<Q> fresh(const Sample<Q>& sample, Millis oldest) {
  if (sample.reading.valid() && sample.taken_at < oldest) return Validity::stale;
  return sample.reading;
}

template <class Q>
Reading<Q> plausible(Reading<Q> reading, Range<Q> range) {
  if (reading.valid() && !range.contains(reading.value())) return Validity::implausible;
  return reading;
}

}  // namespace

void vet(const Config& config, const Inputs& inputs, Millis now, Readings& readings) {
  const Sensing& sensing = config.sensing;
  const Millis oldest = now - sensing.stale_after();
  readings.layout = config.layout;
  for (std::size_t i = 0; i < config.layout.cells; ++i) {
    readings.cell_store[i] = plausible(fresh(inputs.cells[i], oldest), sensing.plausible_cell);
  }
  for (std::size_t i = 0; i < config.layout.sensors; ++i) {
    readings.sensor_store[i] =
        plausible(fresh(inputs.sensors[i], oldest), sensing.plausible_temperature);
  }
  readings.current = fresh(inputs.current, now - analogue_stale_after);
  readings.bus = fresh(inputs.bus, now - analogue_stale_after);
  readings.speed = fresh(inputs.speed, now - speed_stale_after);
  readings.supplemental = {
      fresh(inputs.supplemental_voltage, oldest), fresh(inputs.supplemental_current, oldest),
      plausible(fresh(inputs.supplemental_temperature, oldest), sensing.plausible_temperature)};
}

}  // namespace packwatch::car
