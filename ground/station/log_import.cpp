#include "ground/station/log_import.h"

#include <filesystem>

#include "common/fingerprint.h"
#include "common/text/line_reader.h"
#include "db/import_transaction.h"
#include "db/reader.h"
#include "ground/rules/charging/charge_tracker.h"
#include "ground/sources/receiver/timeline.h"

namespace packwatch::ground {
namespace {

std::uint64_t fingerprint_of(const std::string& file) {
  Fingerprint print;
  ByteStream bytes{file};
  for (std::string_view some; !(some = bytes.peek(1)).empty(); bytes.skip(some.size()))
    print.add(some);
  return print.value();
}

/// Logs a file's records, and the charges in them. A trip's event is all that a log needs of it.
class ImportLogger final : public Listener {
 public:
  ImportLogger(db::ImportTransaction& log, const std::string& map_name)
      : log_(log), map_name_(map_name) {}

  void on_segment(const Segment& segment) override { log_.add(segment); }
  void on_description(const Segment& segment, const Description& description) override {
    log_.add(db::described(segment, description));
    car_ = description;
  }
  void on_snapshot(const Snapshot& snapshot, bool newest) override {
    log_.add(snapshot);
    if (newest) charges_.hear(snapshot, car_);
  }
  void on_samples(const Samples& samples) override { log_.add(samples); }
  void on_remark(Millis time, const std::string& words) override {
    log_.add(Note{time, {}, map_name_, words});
  }
  void on_gauges(const GaugeReport& report) override { log_.add(samples_of(report)); }
  void on_event(const Event& event) override { log_.add(event); }

  void finish() {
    charges_.hear_reboot();
    charges_.save();
  }

 private:
  db::ImportTransaction& log_;
  const std::string& map_name_;
  Description car_;
  ChargeTracker charges_{{}, [this](const ChargeRecord& charge) { log_.add(charge); }};
};

}  // namespace

ImportSummary import_file(const std::string& file, const PackMap& map, const std::string& log,
                          const Pace& pace) {
  FileReading reading{file, map, pace};
  const std::uint64_t fingerprint = fingerprint_of(file);
  db::ImportTransaction transaction{log};
  if (transaction.already_holds(fingerprint)) return {.was_there = true};

  Timeline timeline = [&] {
    const db::Reader before{log};
    return Timeline{before.segments(), before.end()};
  }();
  const Segment segment =
      timeline.begin(0, static_cast<std::uint32_t>(fingerprint >> 32), {}, std::nullopt);
  ImportLogger logger{transaction, map.name};
  ImportSummary summary = reading.play(segment, logger);
  logger.finish();
  transaction.commit(fingerprint, std::filesystem::path{file}.filename(), segment.start);
  return summary;
}

}  // namespace packwatch::ground
