#include "ground/session/forwarder.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/frame.h"
#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

template <class Q>
std::string json_of(Reading<Q> reading) {
  return reading.valid() ? exact_number(reading.value()) : "null";
}

/// An object, not an array, so that channels count from 1 there as they do everywhere.
template <class Q>
std::string json_of(const std::vector<Reading<Q>>& row) {
  std::vector<std::string> members;
  members.reserve(row.size());
  for (const Reading<Q>& reading : row)
    members.push_back(fmt::format("\"{}\":{}", members.size() + 1, json_of(reading)));
  return fmt::format("{{{}}}", joined(members, ","));
}

}  // namespace

std::string plot_json(const Snapshot& snapshot) {
  const Status& status = snapshot.status;
  std::string json = fmt::format(
      R"({{"timestamp":{},"fault":{},"pack_v":{},"current_a":{},"soc_pct":{},"speed_kmh":{},"cell_v":{},"temp_c":{})",
      exact_number(snapshot.time), !status.latched.empty(), json_of(snapshot.pack_voltage()),
      json_of(status.current), json_of(status.charge), json_of(status.speed),
      json_of(snapshot.cells), json_of(snapshot.sensors));
  for (const Gauge gauge : snapshot.gauges.known()) {
    json += fmt::format(",\"{}\":{}", info(gauge).name,
                        exact_number(*snapshot.gauges.count(gauge), *info(gauge).unit));
  }
  return json + "}";
}

void Forwarder::add(const LinkAddress& address) {
  using enum LinkAddress::Kind;
  if (address.kind != udp && address.kind != tcp && address.kind != mqtt && address.kind != json) {
    throw BadLinkAddress(
        "The station never sends to a radio, a CAN bus or a file. Forward to udp:, tcp:, mqtt:// "
        "or json:.");
  }
  (address.kind == json ? plotters_ : streams_).push_back(open_network_outlet(address));
}

void Forwarder::send_packet(Bytes packet) {
  if (streams_.empty()) return;
  const Frame frame = make_frame(packet);
  for (const auto& outlet : streams_) outlet->write(frame);
}

void Forwarder::send_live(const Snapshot& snapshot) {
  if (plotters_.empty()) return;
  const std::string json = plot_json(snapshot);
  for (const auto& outlet : plotters_)
    outlet->write({reinterpret_cast<const std::uint8_t*>(json.data()), json.size()});
}

std::string Forwarder::trouble() const {
  for (const auto& outlet : streams_) {
    if (std::string trouble = outlet->trouble(); !trouble.empty()) return trouble;
  }
  return "";
}

bool Forwarder::drained() const { return std::ranges::all_of(streams_, &Outlet::drained); }

}  // namespace packwatch::ground
