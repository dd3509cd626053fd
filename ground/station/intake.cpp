#include "ground/station/intake.h"

#include <algorithm>

#include "common/records/samples.h"
#include "db/reader.h"
#include "ground/station/registered_rules.h"

namespace packwatch::ground {
namespace {

constexpr const char* our_name = "Packwatch";

}  // namespace

Intake::Intake(const RuleSettings& settings, db::Sink& log, const db::Reader& past)
    : log_(log), rules_(settings, log, past, add_registered_rules), end_(past.end()) {
  for (const Note& note : past.notes()) {
    if (note.person == our_name) noticed_.insert(note.text);
  }
}

void Intake::on_packet(Bytes packet) {
  if (taps_.packet) taps_.packet(packet);
}

void Intake::on_remark(Millis time, const std::string& words) {
  log_.add(Note{time, rules_.from_recording() ? Millis{} : rules_.now().wall, bms_, words});
  rules_.hear_remark(time, words);
}

void Intake::on_notice(const char* kind, const std::string& words) {
  // The same capture twice adds nothing.
  if (noticed_.insert(words).second || !rules_.from_recording())
    log_.add(Note{end_, rules_.now().wall, our_name, words});
  rules_.raise({kind + (":" + words), Severity::warning, words}, end_);
}

void Intake::on_segment(const Segment& segment) {
  end_ = std::max(end_, segment.start);
  log_.add(segment);
  rules_.hear(segment);
}

void Intake::on_description(const Segment& segment, const Description& description) {
  log_.add(db::described(segment, description));
  rules_.hear(segment, description);
}

void Intake::on_snapshot(const Snapshot& snapshot, bool newest) {
  end_ = std::max(end_, snapshot.time);
  log_.add(snapshot);
  rules_.hear(snapshot, newest);
  if (newest && taps_.live) taps_.live(*rules_.pack().latest());
}

void Intake::on_gauges(const GaugeReport& report) {
  log_.add(samples_of(report));
  rules_.hear(report);
}

void Intake::on_event(const Event& event) {
  log_.add(event);
  rules_.hear(event);
}

}  // namespace packwatch::ground
