#include "ground/sources/receiver/numbering.h"

#include <algorithm>
#include <string_view>

#include "common/fingerprint.h"

namespace packwatch::ground {
namespace {

/// No link puts several packets in a row so far out of order.
constexpr Millis furthest_out_of_order = 10_s;
constexpr int fallen_before_reboot = 3;
constexpr int replayed_before_replay = 16;
/// A snapshot bears the time of its scan, which is earlier than that of a packet before it.
constexpr Millis scan_slack = 500_ms;
constexpr std::uint32_t opening_packets = 256;
constexpr std::size_t most_openings = 4096;
constexpr std::size_t most_aliases = 64;

std::size_t hash_of(Bytes bytes) {
  return std::hash<std::string_view>{}({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

}  // namespace

bool Numbering::hear(Arrival& arrival) {
  Packet& packet = arrival.packet;
  const std::size_t hash = hash_of(arrival.bytes);
  const bool heard = !window_.hear(packet.boot_id, packet.sequence);
  std::size_t& known = hashes_[packet.sequence % hashes_.size()];
  const bool clashes = heard && known != hash;

  if (starts_again(arrival, hash, clashes)) {
    packet.breaches.push_back(
        {"Packet.boot_id", "is the same after a restart, so a short run may pass for a repeat",
         "Make it differ at every start: a random number, or a stored count"});
    if (aliases_.size() >= most_aliases) aliases_.clear();
    std::uint32_t& alias = aliases_[packet.boot_id];
    alias = static_cast<std::uint32_t>(
        Fingerprint{}.add(std::int64_t{alias}, static_cast<std::int64_t>(hash)).value() >> 32);
    links_.clear();
    window_ = {};
    window_.hear(packet.boot_id, packet.sequence);
  } else if (clashes) {
    packet.breaches.push_back({"Packet.sequence",
                               "is the same in different packets, so their loss cannot be measured",
                               "Add one for every packet of any kind, in 16 bits or more"});
  } else if (heard) {
    return false;
  }

  known = hash;
  if (openings_.size() >= most_openings) openings_.clear();
  if (packet.sequence < opening_packets) openings_.insert(hash);
  if (packet.sequence > 1 && packet.sequence != last_ + 1 && packet.sequence != last_) ++gaps_;
  last_ = packet.sequence;
  rename(packet);
  return true;
}

bool Numbering::starts_again(const Arrival& arrival, std::size_t hash, bool clashes) {
  const Packet& packet = arrival.packet;
  if (!packet.tells_uptime()) return false;
  Position& link = links_[arrival.link];
  const bool fell = packet.boot_id == link.boot_id && packet.sequence < link.sequence &&
                    packet.time + scan_slack < link.uptime;
  if (fell && openings_.contains(hash)) {
    link.fallen = 0;
    if (++link.replayed < replayed_before_replay) return false;
  } else if (fell) {
    const bool far = packet.time + furthest_out_of_order < link.uptime;
    return clashes || (far && ++link.fallen == fallen_before_reboot);
  }
  link = {packet.boot_id, packet.sequence, std::min(link.latest, packet.time), packet.time};
  return false;
}

void Numbering::rename(Packet& packet) const {
  const auto alias = aliases_.find(packet.boot_id);
  if (alias == aliases_.end()) return;
  const auto rename_event = [&](Event& event) {
    if (event.boot_id == alias->first) event.boot_id = alias->second;
  };
  packet.boot_id = alias->second;
  if (auto* latch = std::get_if<Latch>(&packet.body)) rename_event(latch->first);
  if (auto* events = std::get_if<std::vector<Event>>(&packet.body)) {
    for (Event& event : *events) rename_event(event);
  }
}

}  // namespace packwatch::ground
