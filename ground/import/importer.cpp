#include "ground/import/importer.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "common/fingerprint.h"
#include "common/text/input_error.h"
#include "common/text/strings.h"
#include "db/import_transaction.h"
#include "db/reader.h"
#include "ground/charging/charge_tracker.h"
#include "ground/import/pack_mapper.h"

namespace packwatch::ground {
namespace {

std::uint64_t fingerprint_of(const std::string& file) {
  Fingerprint print;
  ByteStream bytes{file};
  for (std::string_view some; !(some = bytes.peek(1)).empty(); bytes.skip(some.size()))
    print.add(some);
  return print.value();
}

/// Reads a file twice: once to learn the pack, and once to map it.
class Import final : private Listener {
 public:
  using Sink = std::function<void(const db::Record&)>;

  Import(const std::string& file, const PackMap& map, const Pace& pace)
      : file_(file),
        map_(map),
        pace_(pace),
        source_(open_source(file, map)),
        mapper_(map, source_->all_signals()) {
    if (!read_through(part_of(pace, 0, 0.4)))
      throw InputError(file, 0, "has no frame that the DBC or the map describes",
                       "Check that they are of this bus, and any id_offset");
    car_ = mapper_.settle();
    if (const MappedReadings& cells = map.of(Role::cells);
        !cells.names.empty() && car_.layout.cells == 0)
      throw InputError(cells.names[0].file, cells.names[0].line,
                       in_quotes(cells.names[0].pattern) + " has no reading in " + file,
                       "Check that this map is for that file");
    summary_.layout = car_.layout;
    summary_.remarks = source_->remarks();
  }

  ImportSummary run(const Segment& place, const Sink& sink) {
    sink_ = sink;
    Segment segment = place;
    segment.wall_start = source_->began();
    on_segment(segment);
    on_description(segment, car_);
    source_.reset();
    source_ = open_source(file_, map_);
    mapper_.forget_values();
    mapper_.start(*this, segment.boot_id, segment.start);
    read_through(part_of(pace_, 0.4, 1));
    charges_.hear_reboot();
    charges_.save();
    return summary_;
  }

 private:
  bool read_through(const Pace& pace) {
    std::size_t count = 0;
    SignalRecord record;
    while (source_->next(record)) {
      if (count++ % 1024 == 0) pace(source_->progress());
      mapper_.hear(record);
      summary_.length = record.time;
    }
    mapper_.advance(summary_.length + 60_s);
    return count > 0;
  }

  void on_segment(const Segment& segment) override { sink_(segment); }
  void on_description(const Segment& segment, const Description& description) override {
    sink_(std::make_shared<const db::SegmentDescription>(
        db::SegmentDescription{segment.start, description}));
  }
  void on_snapshot(const Snapshot& snapshot, bool newest) override {
    sink_(snapshot);
    if (!newest) return;
    charges_.hear(snapshot, car_);
    ++summary_.snapshots;
    summary_.extremes.include(snapshot.survey());
    const auto readings = [](const Snapshot& each) {
      return std::ranges::count_if(each.cells, &Reading<Millivolts>::valid) +
             std::ranges::count_if(each.sensors, &Reading<Decicelsius>::valid);
    };
    if (summary_.snapshots == 1 || readings(snapshot) > readings(summary_.fullest))
      summary_.fullest = snapshot;
  }
  void on_samples(const Samples& samples) override {
    sink_(samples);
    for (const Sample& sample : samples.values) summary_.other_signals.insert(sample.signal);
  }
  void on_remark(Millis time, const std::string& words) override {
    sink_(Note{time, {}, map_.name, words});
  }
  void on_event(const Event& event) override { sink_(event); }
  void on_gauges(const GaugeReport& report) override { sink_(samples_of(report)); }
  void on_trip(const Trip& /*trip*/) override {}  // Its event is all that a log needs.

  const std::string& file_;
  const PackMap& map_;
  const Pace& pace_;
  std::unique_ptr<Source> source_;
  PackMapper mapper_;
  Description car_;
  Sink sink_;
  ChargeTracker charges_{{}, [this](const ChargeRecord& charge) { sink_(charge); }};
  ImportSummary summary_;
};

}  // namespace

std::string ImportSummary::text() const {
  std::vector<std::string> parts{duration_text(length)};
  const auto add = [&](int count, const char* noun, const auto& low, const auto& high) {
    if (count == 0) return;
    parts.push_back(counted(count, noun) +
                    (low ? ", " + exact_number(low->value) + " to " + with_unit(high->value)
                         : ", with no plausible reading"));
  };
  add(layout.cells, "cell", extremes.lowest_cell, extremes.highest_cell);
  if (const Reading<Millivolts> pack = fullest.pack_voltage(); pack.valid())
    parts.back() += fmt::format(", {:.2f} V in all", pack.value().si());
  add(layout.sensors, "sensor", extremes.coldest, extremes.hottest);
  if (extremes.least_current.valid())
    parts.push_back("current in from " + with_unit(extremes.least_current.value()) + " to " +
                    with_unit(extremes.most_current.value()));
  if (!other_signals.empty()) parts.push_back(counted(std::ssize(other_signals), "other signal"));
  return joined(parts, "; ");
}

ImportSummary preview_import(const std::string& file, const PackMap& map, const Pace& pace) {
  return Import{file, map, pace}.run({}, [](const db::Record& /*record*/) {});
}

ImportSummary import_file(const std::string& file, const PackMap& map, const std::string& log,
                          const Pace& pace) {
  Import import{file, map, pace};
  const std::uint64_t fingerprint = fingerprint_of(file);
  db::ImportTransaction transaction{log};
  if (transaction.already_holds(fingerprint)) return {.was_there = true};
  Timeline timeline = [&] {
    const db::Reader before{log};
    return Timeline{before.segments(), before.end()};
  }();
  const Segment segment =
      timeline.begin(0, static_cast<std::uint32_t>(fingerprint >> 32), {}, std::nullopt);
  ImportSummary summary =
      import.run(segment, [&](const db::Record& record) { transaction.add(record); });
  transaction.commit(fingerprint, std::filesystem::path{file}.filename(), segment.start);
  return summary;
}

}  // namespace packwatch::ground
