#include "ground/sources/import/file_reading.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/text/input_error.h"
#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

/// Passes a mapper's records on, and sums them up.
class Summing final : public Listener {
 public:
  Summing(ImportSummary& summary, Listener& next) : summary_(summary), next_(next) {}

  void on_snapshot(const Snapshot& snapshot, bool newest) override {
    next_.on_snapshot(snapshot, newest);
    if (!newest) return;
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
    next_.on_samples(samples);
    for (const Sample& sample : samples.values) summary_.other_signals.insert(sample.signal);
  }
  void on_remark(Millis time, const std::string& words) override { next_.on_remark(time, words); }
  void on_gauges(const GaugeReport& report) override { next_.on_gauges(report); }
  void on_event(const Event& event) override { next_.on_event(event); }
  void on_trip(const Trip& trip) override { next_.on_trip(trip); }

 private:
  ImportSummary& summary_;
  Listener& next_;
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

FileReading::FileReading(const std::string& file, const PackMap& map, const Pace& pace)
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
  map.segments.segments_of(car_.layout);  // A file has no more cells to come, so a misfit is final.
  summary_.layout = car_.layout;
  summary_.remarks = source_->remarks();
}

ImportSummary FileReading::play(const Segment& place, Listener& listener) {
  Segment segment = place;
  segment.wall_start = source_->began();
  listener.on_segment(segment);
  listener.on_description(segment, car_);

  source_.reset();
  source_ = open_source(file_, map_);
  Summing summing{summary_, listener};
  mapper_.forget_values();
  mapper_.start(summing, segment.boot_id, segment.start);
  read_through(part_of(pace_, 0.4, 1));
  return summary_;
}

bool FileReading::read_through(const Pace& pace) {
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

ImportSummary preview_import(const std::string& file, const PackMap& map, const Pace& pace) {
  struct Nobody final : Listener {
  } nobody;
  return FileReading{file, map, pace}.play({}, nobody);
}

}  // namespace packwatch::ground
