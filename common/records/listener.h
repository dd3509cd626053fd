#pragma once

#include <string>

#include "common/crc.h"
#include "common/records/link_records.h"
#include "common/records/samples.h"
#include "common/records/telemetry.h"

namespace packwatch {

/// Gets the records that a source makes of its bytes, in log time.
class Listener {
 public:
  /// Each packet of our car, once, as it was sent.
  virtual void on_packet(Bytes /*packet*/) {}
  virtual void on_outage(const Outage& /*outage*/) {}
  /// This and the next come only from another maker's BMS.
  virtual void on_samples(const Samples& /*samples*/) {}
  virtual void on_remark(Millis /*time*/, const std::string& /*words*/) {}
  /// Something about the stream itself that people must be told, such as another car in it.
  /// `kind` is for scripts. Each comes once.
  virtual void on_notice(const char* /*kind*/, const std::string& /*words*/) {}
  virtual void on_segment(const Segment& /*segment*/) {}
  virtual void on_description(const Segment& /*segment*/, const Description& /*description*/) {}
  /// `newest` is true only for a live snapshot that is later than every one before it.
  virtual void on_snapshot(const Snapshot& /*snapshot*/, bool /*newest*/) {}
  virtual void on_gauges(const GaugeReport& /*report*/) {}
  /// Once for each event, however often the car repeats it.
  virtual void on_event(const Event& /*event*/) {}
  /// The trip that began a latch. It comes again for as long as the latch holds.
  virtual void on_trip(const Trip& /*trip*/) {}

 protected:
  ~Listener() = default;
};

}  // namespace packwatch
