#pragma once

#include "ground/sources/link/device_link.h"

// One maker for each kind of link, for link.cpp alone.

namespace packwatch::ground {

std::unique_ptr<Link> open_file_link(const LinkAddress& address);
std::unique_ptr<Link> open_mqtt_link(const LinkAddress& address);

/// For serial: and slcan:.
std::unique_ptr<DeviceLink> make_serial_link(const LinkAddress& address);
std::unique_ptr<DeviceLink> make_socketcan_link(const LinkAddress& address);
/// For udp: and tritium:.
std::unique_ptr<DeviceLink> make_udp_link(const LinkAddress& address);
std::unique_ptr<DeviceLink> make_tcp_link(const LinkAddress& address);

QList<LinkChoice> serial_port_choices();
QList<LinkChoice> can_interface_choices();

}  // namespace packwatch::ground
