#pragma once

#include <memory>

#include "common/can_frame.h"
#include "common/crc.h"
#include "common/text/link_address.h"

namespace packwatch::sim {

/// Where the simulated car's radio, or its CAN bus, goes. Unlike a real car it waits for a slow
/// receiver. Every call throws InputError.
class LinkSink {
 public:
  virtual ~LinkSink() = default;
  virtual void write(Bytes /*radio*/) {}
  virtual void write_can(const CanFrame& /*frame*/) {}
  virtual void flush() {}
};

/// Needs a QCoreApplication. Throws InputError.
std::unique_ptr<LinkSink> open_sink(const LinkAddress& address);

/// The two halves of open_sink.
std::unique_ptr<LinkSink> open_byte_sink(const LinkAddress& address);
std::unique_ptr<LinkSink> open_can_sink(const LinkAddress& address);

}  // namespace packwatch::sim
