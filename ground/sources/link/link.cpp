#include "ground/sources/link/link.h"

#include "ground/sources/link/link_kinds.h"

namespace packwatch::ground {

std::unique_ptr<Link> open_link(const LinkAddress& address, IfAbsent if_absent) {
  using enum LinkAddress::Kind;
  std::unique_ptr<DeviceLink> link;
  switch (address.kind) {
    case file: return open_file_link(address);
    case mqtt: return open_mqtt_link(address);
    case json: throw BadLinkAddress("A json: link only sends. Use it with --forward.");
    case serial:
    case slcan: link = make_serial_link(address); break;
    case can: link = make_socketcan_link(address); break;
    case udp:
    case tritium: link = make_udp_link(address); break;
    case tcp: link = make_tcp_link(address); break;
  }
  link->start(if_absent);
  return link;
}

QList<LinkChoice> link_choices() { return can_interface_choices() + serial_port_choices(); }

}  // namespace packwatch::ground
