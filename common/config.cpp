#include "common/config.h"

#include "common/config_fields.h"
#include "common/fingerprint.h"

namespace packwatch {

Systems systems_of(const Config& config) {
  Systems systems;
  systems.set(System::supplemental, config.supplemental.has_value());
  systems.set(System::shutdown_circuit, config.shutdown.has_value());
  config.limits.for_each([&](const auto& limit) {
    if (limit.passive) systems.add(System::meters);
  });
  return systems;
}

std::uint64_t digest(const Config& config) {
  Fingerprint print;
  Config copy = config;
  ConfigFields{[&](std::int32_t word) { print.add(word); }}.protective(copy);
  return print.value();
}

}  // namespace packwatch
