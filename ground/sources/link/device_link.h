#pragma once

#include <QTimer>

#include "common/can_segments.h"
#include "ground/sources/link/link.h"

namespace packwatch::ground {

/// A link that opens itself again: after a failure, and after a long silence, since a laptop that
/// has slept can be left with a port or a connection that is dead but reports no error.
class DeviceLink : public Link {
 public:
  /// Throws InputError, unless it is to wait.
  void start(IfAbsent if_absent);
  std::string trouble() const override { return trouble_; }
  std::string detail() const override;

 protected:
  explicit DeviceLink(const LinkAddress& address);

  /// Throws InputError.
  virtual void open() = 0;
  virtual void close() = 0;

  /// Closes the link until the next try.
  void lose(const std::string& cause_and_remedy);
  /// For a link whose opening finishes later, or not at all.
  virtual bool is_established() const { return true; }
  void deliver(const QByteArray& bytes);
  void deliver(const BusFrame& frame);

  const LinkAddress address_;

 private:
  void look_after();

  QTimer timer_;
  SegmentReader segments_;
  bool open_ = false;
  int silent_looks_ = 0;
  std::uint64_t foreign_frames_ = 0;  ///< Since the last that held telemetry.
  std::string trouble_;
  std::string last_cause_;
};

inline Bytes bytes_of(const QByteArray& array) {
  return {reinterpret_cast<const std::uint8_t*>(array.data()),
          static_cast<std::size_t>(array.size())};
}

}  // namespace packwatch::ground
