#pragma once

namespace packwatch::ground {

/// Makes SIGINT, SIGTERM and SIGHUP end the event loop, so that the log is closed in good order.
class StopSignals {
 public:
  /// Call before any thread starts: threads inherit the blocked signals.
  StopSignals();
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;
  ~StopSignals();

  /// Call once there is an application object.
  void watch() const;

 private:
  int descriptor_;
};

}  // namespace packwatch::ground
