#include "tests/support/traffic.h"

#include <algorithm>
#include <map>

#include "car/sim/scenario.h"
#include "car/sim/simulation.h"
#include "common/frame.h"
#include "ground/sources/receiver/decoder.h"

namespace packwatch::test {

Traffic traffic_of(const std::string& profile_name, const std::string& scenario_name) {
  const Profile profile = load_profile(profile_name);
  sim::Scenario scenario{profile, sim::find_plot(profile, scenario_name), true, 1};
  Traffic traffic;
  std::map<std::int64_t, std::size_t> by_second;
  std::size_t snapshot_bytes = 0;
  Millis now;
  std::optional<Millis> last_snapshot;
  FrameReader frames;
  ground::Decoder decoder;

  const auto measure = [&](Bytes frame) {
    traffic.bytes.insert(traffic.bytes.end(), frame.begin(), frame.end());
    traffic.busiest_second =
        std::max(traffic.busiest_second, by_second[now.count / 1000] += frame.size());
    for (const std::uint8_t byte : frame) {
      const std::optional<Bytes> body = frames.push(byte);
      if (!body) continue;
      const ground::Packet packet = decoder.decode(*body).value();
      const auto* const part = std::get_if<ground::SnapshotPart>(&packet.body);
      if (!part || part->snapshot.origin != Origin::live) continue;
      snapshot_bytes += frame.size();
      if (last_snapshot != packet.time) ++traffic.snapshots;
      last_snapshot = packet.time;
    }
  };
  for (sim::Simulation car{profile, scenario, {measure, 0xFEDCBA98}}; car.step();) now = car.now();
  traffic.bytes_per_snapshot =
      static_cast<double>(snapshot_bytes) / static_cast<double>(traffic.snapshots);
  return traffic;
}

}  // namespace packwatch::test
