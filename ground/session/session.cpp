#include "ground/session/session.h"

#include <algorithm>
#include <utility>

#include "common/text/strings.h"
#include "ground/sources/import/mapped_bus.h"
#include "ground/sources/link/device_link.h"

namespace packwatch::ground {
namespace {

FaultSet latched(const LivePack& pack) {
  return pack.latest() ? pack.latest()->status.latched : FaultSet{};
}

}  // namespace

std::vector<NamedLink> open_links(const std::vector<std::string>& addresses, IfAbsent if_absent) {
  std::vector<LinkAddress> parsed;
  std::ranges::transform(addresses, std::back_inserter(parsed), parse_link_address);
  const auto files = std::ranges::count(parsed, LinkAddress::Kind::file, &LinkAddress::kind);
  if (files > 0 && parsed.size() > 1) {
    throw BadLinkAddress(
        "A file cannot be merged with another link. Record them to the same log, one after the "
        "other.");
  }
  std::vector<NamedLink> links;
  links.reserve(parsed.size());
  for (const LinkAddress& address : parsed)
    links.push_back({address.text, open_link(address, if_absent)});
  return links;
}

std::shared_ptr<const PackMap> open_map(const std::vector<std::string>& maps,
                                        const std::vector<std::string>& dbc_files,
                                        const std::vector<std::string>& addresses) {
  if (maps.empty() && dbc_files.empty()) return nullptr;
  if (std::ranges::none_of(addresses, &LinkAddress::is_can, parse_link_address))
    throw BadLinkAddress(
        "A map reads a can:, slcan: or tritium: link. For a file, use Import or packwatch-cli "
        "import.");
  auto map = std::make_shared<PackMap>(load_maps(maps, dbc_files));
  if (map->name.empty()) map->name = "CAN bus";
  MappedBus::check(*map);
  return map;
}

Forwarder open_forwarder(const std::vector<std::string>& addresses) {
  Forwarder forwarder;
  for (const std::string& address : addresses) forwarder.add(parse_link_address(address));
  return forwarder;
}

Session::Session(const Station::Options& options, Clock clock)
    : clock_(std::move(clock)), station_(options) {
  connect(&ticker_, &QTimer::timeout, this, &Session::tick);
  ticker_.start(static_cast<int>(snapshot_period.count));
}

void Session::listen_to(std::vector<NamedLink> links) { listen_to(std::move(links), nullptr); }

void Session::listen_to(std::vector<NamedLink> links, const PackMap* map) {
  links_ = std::move(links);
  finished_ = 0;
  std::vector<std::string> names;
  for (const auto& [name, link] : links_) {
    connect(link.get(), &Link::received, this,
            [this, index = names.size()](const QByteArray& bytes) { receive(index, bytes); });
    if (map) link->welcome_other_frames();
    if (map)
      connect(link.get(), &Link::frame_heard, this,
              [this](const BusFrame& frame) { station_.receive(frame, now()); });
    connect(link.get(), &Link::finished, this, [this] {
      if (++finished_ == links_.size()) Q_EMIT links_finished();
    });
    names.push_back(name);
  }
  station_.start_links(names, !links_.empty() && links_[0].link->is_recording());
  if (map) station_.read_bus_through(*map);
}

void Session::forward_to(Forwarder forwarder) {
  forwarder_ = std::move(forwarder);
  station_.pass_on_to({[this](Bytes packet) { forwarder_.send_packet(packet); },
                       [this](const Snapshot& snapshot) { forwarder_.send_live(snapshot); }});
}

LinkStates Session::link_states() const {
  LinkStates states{.forwarding_trouble = forwarder_.trouble()};
  for (std::size_t i = 0; i < links_.size(); ++i)
    states.each.push_back({links_[i].name, trouble_with(i), links_[i].link->detail()});
  return states;
}

std::string Session::trouble_with(std::size_t link) const {
  if (std::string down = links_[link].link->trouble(); !down.empty()) return down;
  const MappedBus* const bus = station_.bus();
  std::vector<std::string> parts{
      links_[link].link->warning(),
      bus && bus->in_trouble() ? bus->summary() : station_.receiver().meter(link).hint()};
  std::erase(parts, "");
  return joined(parts, " ");
}

void Session::receive(std::size_t link, const QByteArray& bytes) {
  const FaultSet before = latched(station_.pack());
  station_.receive(bytes_of(bytes), now(), link);
  if (latched(station_.pack()) != before) Q_EMIT changed();
}

void Session::tick() {
  station_.tick(now());
  Q_EMIT changed();
}

}  // namespace packwatch::ground
