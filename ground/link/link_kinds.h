#pragma once

#include "ground/link/link.h"

// One for each kind of address; open_link chooses.

namespace packwatch::ground {

std::unique_ptr<Link> open_file_link(const LinkAddress& address);
std::unique_ptr<Link> open_serial_link(const LinkAddress& address);
std::unique_ptr<Link> open_udp_link(const LinkAddress& address);

}  // namespace packwatch::ground
