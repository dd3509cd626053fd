#pragma once

#include <memory>

#include "common/crc.h"
#include "common/text/link_address.h"

namespace packwatch::sim {

/// Where the simulated radio's bytes go. Both calls throw InputError.
class LinkSink {
 public:
  virtual ~LinkSink() = default;
  virtual void write(Bytes bytes) = 0;
  virtual void flush() = 0;
};

/// Needs a QCoreApplication. Throws InputError.
std::unique_ptr<LinkSink> open_sink(const LinkAddress& address);

}  // namespace packwatch::sim
