#include "ground/link/link.h"

#include "ground/link/link_kinds.h"

namespace packwatch::ground {

std::unique_ptr<Link> open_link(const LinkAddress& address) {
  switch (address.kind) {
    case LinkAddress::Kind::serial: return open_serial_link(address);
    case LinkAddress::Kind::udp: return open_udp_link(address);
    case LinkAddress::Kind::file: break;
  }
  return open_file_link(address);
}

}  // namespace packwatch::ground
