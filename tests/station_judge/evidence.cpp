#include "tests/station_judge/evidence.h"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "db/reader.h"
#include "tests/station_judge/words.h"
#include "tests/support/crewed_station.h"

namespace packwatch::station_judge {
namespace {

constexpr Millis margin_period = 2_s;
constexpr Millis on_time = 1_s;

/// What one run of the station has been told.
class Reception {
 public:
  Reception(const Tape& tape, Millis now) : arrived_(tape.frames.size()), started_(now) {}

  void hear(std::size_t number, const Sent& sent, Millis now) {
    arrived_[number] = true;
    if (!sent.description.empty() &&
        std::ranges::all_of(sent.description, [&](std::size_t part) { return arrived_[part]; }))
      described_boot_ = sent.boot;
    if (sent.kind != Sent::Kind::live) return;
    if (!newest_ || newest_->boot != sent.boot) least_delay_ = never;
    if (!fresh(now)) fresh_since_ = now;
    least_delay_ = std::min(least_delay_, now - sent.about);
    newest_ = &sent;
    newest_came_ = now;
  }

  void describe(Look& look) const {
    look.station_started = started_;
    if (!newest_) return;
    look.heard = newest_->about;
    look.silence = look.time - newest_came_;
    look.hidden_lag = least_delay_;
    if (fresh(look.time)) look.fresh_for = look.time - fresh_since_;
  }

 private:
  bool fresh(Millis now) const {
    return newest_ && now - newest_->about <= on_time && described_boot_ == newest_->boot;
  }

  std::vector<bool> arrived_;
  Millis started_;
  std::uint32_t described_boot_ = 0;
  const Sent* newest_ = nullptr;
  Millis newest_came_;
  Millis least_delay_;
  Millis fresh_since_;
};

Look look_at(const test::CrewedStation& pit, const Reception& reception) {
  const Moment now = pit.now();
  Look look{now.steady, banner_view(pit.station(), pit.links(), now),
            status_view(pit.station(), pit.links(), now).sounding.has_value()};
  reception.describe(look);
  if (look.informed() && look.time.count % margin_period.count == 0) {
    for (const ground::Tile& tile : live_view(conclusions_of(pit.station(), now)).tiles) {
      if (tile.name.starts_with("Margin")) look.margin = tile.note;
    }
  }
  return look;
}

std::string inspector_on_form(const test::CrewedStation& pit) {
  for (const ground::StepView& step : fault_view(pit.station(), pit.now()).checklist.steps) {
    if (!step.findings.items.empty()) return step.findings.inspector;
  }
  return "";
}

Deed perform(test::CrewedStation& pit, const test::CrewAction& action) {
  Deed deed{action};
  if (action.verb == Verb::withdraw) deed.inspector = inspector_on_form(pit);
  deed.refused = pit.perform(action).has_value();
  if (action.verb == Verb::bad) deed.inspector = inspector_on_form(pit);
  return deed;
}

std::optional<Millis> story_time(const Tape& tape, const std::vector<Segment>& segments,
                                 std::optional<Millis> log_time) {
  std::optional<Millis> time;
  for (const Segment& segment : segments) {
    if (log_time >= segment.start && segment.car_id == tape.car_id)
      time = tape.boots.at(segment.boot_id) + segment.car_start + *log_time - segment.start;
  }
  return time;
}

void read_log(const db::Reader& log, const Tape& tape, Evidence& evidence) {
  constexpr Millis first_wall = test::CrewedStation::first_wall;
  for (const RaisedAlarm& raised : log.alarms()) {
    const Millis time = raised.wall - first_wall;
    evidence.alarms.push_back({time, raised.severity, raised.text, channels_in(raised.text),
                               evidence.first(Verb::ack, time + 1_ms)});
  }
  const std::vector<Segment> segments = log.segments();
  for (const ChecklistEntry& line : log.checklist_entries()) {
    if (line.checklist == "clearing")
      evidence.entries.push_back(
          {line.wall - first_wall, story_time(tape, segments, line.time), line});
  }
  for (const Note& note : log.notes()) evidence.notes.push_back(note.text);
  evidence.logs_another_car = std::ranges::any_of(
      segments, [&](const Segment& segment) { return segment.car_id != tape.car_id; });
}

}  // namespace

bool Alarm::names(Channel channel) const { return std::ranges::count(channels, channel) > 0; }
bool Alarm::names_a(Place place) const {
  return std::ranges::count(channels, place, &Channel::place) > 0;
}

Millis Evidence::heard_by(Millis time) const {
  const auto next = std::ranges::upper_bound(live_arrivals, time, {}, &Arrival::time);
  return next == live_arrivals.begin() ? 0_ms : std::prev(next)->sent->about;
}

Millis Evidence::first(Verb verb, Millis from) const {
  const auto deed = std::ranges::find_if(deeds, [&](const Deed& each) {
    return each.action.verb == verb && each.action.time >= from;
  });
  return deed == deeds.end() ? never : deed->action.time;
}

Evidence gather_evidence(const Tape& tape, const Script& script) {
  Evidence evidence;
  test::CrewedStation pit;
  Reception reception{tape, 0_ms};
  auto action = script.begin();
  auto frame = tape.frames.begin();
  for (Millis now; now <= tape.length; now += cycle_period, pit.pass_cycle()) {
    for (; action != script.end() && action->time <= now; ++action) {
      evidence.deeds.push_back(perform(pit, *action));
      if (action->verb == Verb::restart) reception = {tape, now};
    }
    if (now.count % look_period.count == 0) evidence.looks.push_back(look_at(pit, reception));
    for (; frame != tape.frames.end() && frame->time <= now; ++frame) {
      for (const test::ScriptedLink::Frame& arrived : pit.carry(frame->bytes)) {
        const Sent& sent = tape.frames[arrived.number];
        reception.hear(arrived.number, sent, now);
        evidence.arrivals.push_back({now, &sent});
        if (sent.kind == Sent::Kind::live) evidence.live_arrivals.push_back({now, &sent});
      }
    }
  }
  read_log(db::Reader{pit.log()}, tape, evidence);
  return evidence;
}

void keep_logs_in_memory() {
  if (access("/dev/shm", W_OK) == 0) setenv("TMPDIR", "/dev/shm", 0);
}

}  // namespace packwatch::station_judge
