#pragma once

#include <QHostAddress>

#include "common/text/link_address.h"

namespace packwatch {

/// The link's host, by IPv4 if it has that. Throws InputError.
QHostAddress host_of(const LinkAddress& address);

}  // namespace packwatch
