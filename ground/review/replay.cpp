#include "ground/review/replay.h"

#include <algorithm>

#include "ground/checklists/progress.h"
#include "ground/rules/logged_pack.h"
#include "ground/rules/trips/logged_trips.h"

namespace packwatch::ground {
namespace {

/// How much of the past a jump brings back, and how long an alarm stays listed.
constexpr Millis replay_memory = 600_s;
constexpr Millis gauges_last = 3_s;

}  // namespace

Replay::Replay(const db::Reader& log, Checklist checklist)
    : log_(log),
      walkthrough_(clearing_kind, std::move(checklist), {}, [](const ChecklistEntry&) {}) {}

void Replay::start_again(Millis time) {
  clock_ = DayClock{log_.segments()};
  pack_ = {};
  trend_.clear();
  endurance_ = {};
  time_ = time - replay_memory;
  next_event_ = time_;
  entries_ = log_.checklist_entries();
  std::erase_if(entries_,
                [](const ChecklistEntry& entry) { return entry.checklist != clearing_kind; });
  entries_played_ = 0;
  walkthrough_.forget();
}

void Replay::go_to(Millis time) {
  if (time < time_ || time - time_ > replay_memory) start_again(time);
  if (time >= next_event_) {
    pack_ = logged_pack(log_, time);
    evidence_ = logged_evidence(log_, time);
    trend_.expect_every(pack_.description().value_or(Description{}).live_interval);
    walkthrough_.set_systems(pack_.systems());
    const std::vector<Event> events = log_.events();
    const auto next = std::ranges::upper_bound(events, time, {}, &Event::time);
    next_event_ = next == events.end() ? db::Reader::end_of_time : next->time;
  }
  log_.for_each_snapshot(time_ + 1_ms, time, [&](const Snapshot& snapshot) {
    trend_.add(snapshot);
    endurance_.hear(snapshot);
    pack_.hear(snapshot, moment_at(snapshot.time));
  });
  time_ = time;
  hear_gauges();
  if (const std::optional<Snapshot> latest = log_.latest_snapshot({}, time))
    pack_.hear(*latest, moment_at(latest->time));
  catch_up_with_the_crew();
}

void Replay::hear_gauges() {
  std::vector<Sample> samples;
  for (const Signal& signal : log_.logged_signals()) {
    if (std::ranges::find(gauge_table, signal.name, &GaugeInfo::name) == gauge_table.end())
      continue;
    log_.for_each_sample(signal, time_ - gauges_last, time_, [&](Millis /*time*/, double value) {
      samples.push_back({signal.name, signal.unit, value});
    });
  }
  pack_.hear(GaugeReport{time_, Origin::live, gauges_of(samples)});
}

void Replay::catch_up_with_the_crew() {
  for (; entries_played_ < entries_.size() && entries_[entries_played_].time <= time_;
       ++entries_played_) {
    const ChecklistEntry& entry = entries_[entries_played_];
    walkthrough_.set_present({time_, entry.wall}, entry.time, nullptr);
    walkthrough_.record(entry);
  }
  const Snapshot* const live = pack_.live(moment_at(time_));
  walkthrough_.set_present(moment_at(time_), time_, live ? &live->status : nullptr);

  alarms_.clear();
  const std::vector<Acknowledgement> answers = log_.acknowledgements();
  for (const RaisedAlarm& raised : log_.alarms()) {
    if (!raised.time || !Range<Millis>{time_ - replay_memory, time_}.contains(*raised.time))
      continue;
    const auto answer = std::ranges::find(answers, raised.id, &Acknowledgement::alarm_id);
    const bool answered =
        answer != answers.end() && answer->wall - raised.wall <= time_ - *raised.time;
    alarms_.insert(alarms_.begin(),
                   {raised, Alarm::Cause::event, answered ? std::optional{*answer} : std::nullopt});
  }
}

}  // namespace packwatch::ground
