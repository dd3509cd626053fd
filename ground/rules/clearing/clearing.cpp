#include "ground/rules/clearing/clearing.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "common/text/names.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

/// After an outage, the car has repeated all its recent events by this time.
constexpr Millis events_repeated_within = 30_s;
constexpr Millis latch_repeated_within = 5_s;
/// The longest that a profile lets a contactor take to report open.
constexpr Millis contactors_open_within = 2_s;

}  // namespace

Clearing::Clearing(Checklist checklist, const std::vector<ChecklistEntry>& history,
                   const TripTally& tally, const LivePack& pack, Walkthrough::Recorder recorder)
    : walkthrough_(clearing_kind, std::move(checklist), history, std::move(recorder)),
      tally_(tally),
      pack_(pack) {
  for (const ChecklistEntry& entry : history) {
    if (entry.action == action::trip) known_trips_.insert(entry.item);
  }
}

void Clearing::observe(const Snapshot* live, Moment now) {
  now_ = now;
  if (live) log_time_ = live->time;
  live_since_ = live ? std::optional{live_since_.value_or(live->time)} : std::nullopt;
  if (live && live->status.flags.has(Flag::recovering)) recovering_at_ = live->time;
  walkthrough_.set_present(now, log_time_, live ? &live->status : nullptr);
  audit();
  const Snapshot* const late = live ? nullptr : pack_.incoming(now);
  if (late) observe_late(*late);
  if (live || late) judge_the_gone();
  if (!walkthrough_.under_way()) return;

  if (live && awaits_its_trip() && wait_for_the_trip(*live)) return;
  if (live && !progress().clear && !live->status.latched.empty()) {
    latch_seen_at_ = now.wall;
    record_faults(live->status.latched);
  } else if (live && !progress().clear) {
    see_no_latch(live->time);
    if (!progress().clear) return;
  }
  if (!walkthrough_.under_way()) return;

  walkthrough_.review(progress().clear ? index_of_button() + 1 : settled_by_recovery(live));
  if (live && progress().clear && !walkthrough_.current()) end("The checklist is complete.");
}

// Until the trip says when it was, nobody knows whether the steps so far came after it.
bool Clearing::wait_for_the_trip(const Snapshot& live) {
  const Millis waited = live.time - *live_since_;
  if (!live.status.latched.empty()) return waited < latch_repeated_within;
  // Either there was no fault, or it came and went in the outage and the car has yet to say so.
  if (waited >= events_repeated_within && !progress().do_not_restart())
    end("The car reports no fault.");
  return true;
}

// Late data confirms no step, but it does show what is latched.
void Clearing::observe_late(const Snapshot& late) {
  if (!walkthrough_.under_way() || progress().clear) return;
  const Status& status = late.status;
  if (status.latched.empty()) {
    if (!status.flags.has(Flag::faults_unknown) && clock_.is_set()) see_no_latch(late.time);
  } else if (follows_the_trip(late.time) && late.time < aftermath_.over_by(tripped_at())) {
    record_faults(status.latched);
  }
}

bool Clearing::hear(const Trip& trip) {
  if (!known_trips_.insert(trip.key()).second) {
    if (has_lost_its_run(trip))
      take_up(trip, fmt::format("{}-again-{}", trip.key(), now_.wall.count));
    return false;
  }

  if (trip.time && progress().trip && !follows_the_trip(*trip.time)) {
    // Older than the trip in hand, so it was cleared unheard and unchecked.
    record_trip(trip, trip.key());
    record_unchecked(trip.key(), *trip.time, "Tripped and cleared while there was no link.");
    return true;
  }

  take_up(trip, trip.key());
  return true;
}

// The car says that it is still latched, though its run was ended: by hand, or by a stranger.
bool Clearing::has_lost_its_run(const Trip& trip) const {
  const Status* const live = walkthrough_.live();
  if (!live || !live->latched.has(trip.finding.fault) ||
      aftermath_.cleared_at(tally_.time_of(trip)))
    return false;
  const ChecklistEntry* const gone = progress().vanished();
  return awaits_its_trip() ||
         (gone && progress().trip->item == trip.key() && gone->time < log_time_);
}

void Clearing::take_up(const Trip& trip, const std::string& run) {
  // A checklist begun by hand belongs to a trip from the same outage, not to a later one.
  const bool adopted =
      awaits_its_trip() && (!trip.time || !live_since_ || trip.time <= live_since_);
  if (!adopted) {
    if (walkthrough_.under_way() && progress().trip && !progress().clear) {
      notice_gone();
    } else if (walkthrough_.under_way()) {
      end("The car tripped again.");
    }
    walkthrough_.begin(run, "");
  }
  record_trip(trip, progress().run);
  record_faults({trip.finding.fault});
  note_news_of(tripped_at());
  audit();
}

void Clearing::hear(const Event& event) {
  aftermath_.hear(event);
  if (event.kind == EventKind::trip || event.kind == EventKind::cleared) note_news_of(event.time);
  audit();
  if (!walkthrough_.under_way() || progress().clear || !follows_the_trip(event.time)) return;
  if (event.time > aftermath_.over_by(tripped_at())) return;  // It is of a later latch.
  if (event.kind == EventKind::clear_refused) {
    walkthrough_.record({.time = event.time,
                         .action = action::refused,
                         .note = refusal_text(event.finding),
                         .confirmed = true});
  } else if (event.kind == EventKind::recovery_began || event.kind == EventKind::recovery_ended) {
    walkthrough_.record({.time = event.time,
                         .action = action::recovery,
                         .item = std::string{name_of(event.kind)},
                         .note = event_text(event),
                         .confirmed = true});
  } else if (event.kind == EventKind::cleared && (clock_.is_set() || progress().findings.empty()) &&
             tally_.fate_of(tripped_at(), progress().faults) == LatchFate::cleared) {
    std::erase_if(gone_, [this](const Gone& latch) { return latch.run == progress().run; });
    end_recovery("the fault was cleared", event.time);
    record_clear(as_it_stands(), event_text(event) + ".", event.time, true);
  }
}

void Clearing::hear(const Snapshot& snapshot) {
  if (aftermath_.hear(snapshot, pack_.limits())) note_news_of(snapshot.time);
}

void Clearing::hear(const UnheardTrips& trips) {
  for (int number = 1; number <= trips.count; ++number) {
    const std::string run =
        fmt::format("{}{}-{}", unheard_run_prefix, trips.span.high.count, number);
    if (!known_trips_.insert(run).second) continue;
    const bool named = number == trips.count && trips.last.fault != Fault::none;
    walkthrough_.record(
        {.run = run,
         .time = trips.span.high,
         .action = action::trip,
         .item = run,
         .label = named ? finding_text(trips.last, pack_.segments()) : "Cause unknown",
         .note = "The car counted a trip that was never heard."});
    record_unchecked(run, trips.span.high, "Tripped and cleared while there was no link.");
  }
}

void Clearing::hear_heating(bool heating) {
  walkthrough_.bar_inspection(
      heating
          ? Objection{"The pack is heating. Keep back: it cannot be passed until it has cooled."}
          : std::nullopt);
  if (!heating || !walkthrough_.under_way() || progress().clear) return;
  walkthrough_.take_back_from(index_of_inspection(), "The pack is heating.");
}

void Clearing::set_clock(Millis log_time, Moment then) {
  log_time_ = log_time;
  clock_.set(log_time, then);
}

void Clearing::hear(const Segment& segment) {
  audit();
  aftermath_.hear(segment);
  clock_.hear_reboot();
  if (walkthrough_.under_way()) end_recovery("the board restarted", segment.start);
}

bool Clearing::can_begin_by_hand() const {
  return !walkthrough_.live() &&
         (!walkthrough_.under_way() || !walkthrough_.current() || progress().clear.has_value());
}

Objection Clearing::begin_by_hand(const std::string& person, Moment now) {
  if (walkthrough_.live()) return "The link is live, so the checklist starts by itself at a trip.";
  if (!can_begin_by_hand()) return "A checklist is already under way.";
  if (walkthrough_.under_way()) end("Another checklist was begun by hand.");
  walkthrough_.begin(fmt::format("by-hand-{}", now.wall.count), person);
  return std::nullopt;
}

bool Clearing::follows_the_trip(Millis time) const {
  return progress().trip && time >= progress().trip->time;
}

const Progress& Clearing::progress_of(const std::string& run) const {
  static const Progress forgotten;
  if (run == progress().run) return progress();
  const auto found = std::ranges::find(walkthrough_.earlier(), run, &Progress::run);
  return found == walkthrough_.earlier().end() ? forgotten : *found;
}

std::vector<const Step*> Clearing::before_the_button(const Progress& run) const {
  std::vector<const Step*> steps = walkthrough_.steps_of(run);
  steps.erase(std::ranges::find(steps, Check::cleared, &Step::check), steps.end());
  return steps;
}

std::size_t Clearing::index_of_inspection() const {
  const std::vector<const Step*> steps = walkthrough_.steps();
  return static_cast<std::size_t>(std::ranges::find_if(steps, &Step::is_inspection) -
                                  steps.begin());
}

Audit Clearing::audit_of(const Progress& run) const {
  return {run, before_the_button(run), aftermath_, clock_, now_.wall};
}

// Only the runs that the news bears on, since a clock that has been through reboots since places
// the older ones less well than it did then.
void Clearing::audit() {
  if (!unaudited_from_ || !clock_.is_set()) return;
  const Millis from = *std::exchange(unaudited_from_, std::nullopt);
  const auto is_touched = [&](const Progress& run) {
    if (!run.trip) return false;
    if (run.clear) return run.clear->time >= from;
    return !run.vanished();
  };
  for (const Progress& run : walkthrough_.earlier()) {
    if (is_touched(run)) audit(run);
  }
  if (is_touched(progress())) audit(progress());
}

void Clearing::audit(const Progress& run) {
  const std::optional<Audit::Flaw> flaw = audit_of(run).flaw(pack_.segments());
  if (flaw) walkthrough_.take_back(run, flaw->from_step, flaw->upset.why);
  // One that was ended by hand still has its clear to come.
  const Millis tripped = run.trip->time.value_or(Millis{});
  if (const auto cleared = aftermath_.cleared_at(tripped);
      cleared && run.end && !run.clear && !is_taken_up_again(run))
    record_clear({run.run, tripped, run.faults, *cleared}, "Heard afterwards.", cleared, true);

  const std::optional<Upset> overtaken =
      audit_of(run).against_the_verdict(flaw, pack_.stale_after());
  if (!overtaken) return;
  // The record only grows, so a verdict that the facts have overtaken is followed by another.
  record_unchecked(run.run, overtaken->time, "Heard afterwards. " + overtaken->why);
  if (!run.end)
    walkthrough_.record(
        {.run = run.run, .action = action::ended, .note = "The fault was cleared first."});
}

bool Clearing::is_taken_up_again(const Progress& run) const {
  return run.run != progress().run && progress().trip && progress().trip->item == run.trip->item;
}

void Clearing::record_unchecked(const std::string& run, Millis time, const std::string& note) {
  walkthrough_.record(
      {.run = run, .time = time, .action = action::cleared_without_checklist, .note = note});
}

// A pack that was isolated and inspected may be charged with no need to do either again. One that
// was not must be isolated first.
std::size_t Clearing::settled_by_recovery(const Snapshot* live) const {
  if (!live || !recovering_at_ || live->time - *recovering_at_ > contactors_open_within) return 0;
  std::vector<const Step*> steps = before_the_button(progress());
  while (!steps.empty() && steps.back()->check != Check::isolated && !steps.back()->is_inspection())
    steps.pop_back();
  const auto done = [this](const Step* step) { return progress().done(step->id) != nullptr; };
  return std::ranges::all_of(steps, done) ? steps.size() : 0;
}

void Clearing::record_trip(const Trip& trip, const std::string& run) {
  walkthrough_.record({.run = run,
                       .time = tally_.time_of(trip),
                       .action = action::trip,
                       .item = trip.key(),
                       .label = finding_text(trip.finding, pack_.segments()),
                       .confirmed = true});
}

void Clearing::record_faults(FaultSet faults) {
  const FaultSet known = progress().faults;
  const FaultSet added = faults - known;
  for (const Fault fault : added) {
    walkthrough_.record({.action = action::fault,
                         .item = std::to_string(static_cast<int>(fault)),
                         .label = title_of(fault),
                         .confirmed = true});
  }
  if (added.empty() || known.empty()) return;

  // The car is still stopped and isolated, but the pack is no longer the one that was inspected.
  walkthrough_.take_back_from(index_of_inspection(), "New fault: " + titles_of(added) + ".");
}

Clearing::Gone Clearing::as_it_stands() const {
  return {progress().run, tripped_at(), progress().faults, log_time_.value_or(tripped_at())};
}

void Clearing::see_no_latch(Millis time) {
  if (!follows_the_trip(time)) return;
  if (tally_.rebooted_since(tripped_at()) ||
      audit_of(progress()).order_is_unknown(latch_seen_at_)) {
    notice_gone();
    return judge_the_gone();
  }
  end_recovery("the fault was cleared", time);
  record_clear(as_it_stands(), "", time, true);
}

void Clearing::notice_gone() {
  if (std::ranges::find(gone_, progress().run, &Gone::run) != gone_.end()) return;
  end_recovery("the latch is gone", std::nullopt);
  gone_.push_back(as_it_stands());
}

void Clearing::judge_the_gone() {
  std::erase_if(gone_, [this](const Gone& latch) {
    const std::optional<LatchFate> fate = tally_.fate_of(latch.tripped, latch.faults);
    const Millis waited = *log_time_ - std::max(latch.noticed, live_since_.value_or(*log_time_));
    if (!fate && waited < events_repeated_within) return false;
    const Millis patience =
        tally_.rebooted_since(latch.tripped) ? latch_repeated_within : events_repeated_within;
    if (fate == LatchFate::cleared &&
        audit_of(progress_of(latch.run)).order_is_unknown(latch_seen_at_) && waited < patience)
      return false;
    if (fate == LatchFate::cleared) {
      record_clear(latch, "Cleared while there was no link.", std::nullopt, false);
    } else {
      record_vanished(latch, fate.value_or(LatchFate::unknown));
    }
    return true;
  });
}

void Clearing::record_clear(const Gone& latch, std::string note, std::optional<Millis> time,
                            bool confirmed) {
  const Audit audit = audit_of(progress_of(latch.run));
  const Millis by = std::min(time.value_or(latch.noticed), aftermath_.over_by(latch.tripped));
  const char* verdict = audit.verdict_at(by);
  // A finding counts against the pack, whichever run it was reported in.
  if (const char* const now = audit_of(progress()).verdict_at(by);
      std::string_view{now} == action::cleared_against_finding)
    verdict = now;
  if (const auto heard = aftermath_.cleared_at(latch.tripped)) time = heard;
  if (audit.order_is_unknown(latch_seen_at_)) {
    verdict = action::cleared_without_checklist;
    note += " Nobody can tell whether the inspection came before that.";
  }
  const bool in_order = std::string_view{verdict} == action::cleared;
  if (in_order && !audit.was_watched_until(by, pack_.stale_after() + 1_s))
    note += (note.empty() ? "" : " ") +
            std::string{"The car had not been heard all the time since the inspection."};
  walkthrough_.record(
      {.run = latch.run, .time = time, .action = verdict, .note = note, .confirmed = confirmed});
  if (progress_of(latch.run).end) return;
  if (in_order && latch.run == progress().run) return;  // The restart is still to come.
  walkthrough_.record(
      {.run = latch.run,
       .action = action::ended,
       .note = in_order ? "The car tripped again." : "The fault was cleared first."});
}

void Clearing::record_vanished(const Gone& latch, LatchFate fate) {
  const bool lost = fate == LatchFate::lost;
  std::string note = lost ? "Nobody cleared the latch: the board lost it at a restart."
                          : "The latch was gone after a restart, and the station cannot tell "
                            "whether anyone cleared it.";
  if (!audit_of(progress_of(latch.run)).was_checked_by(*log_time_))
    note += " The pack is uninspected.";
  if (lost) note += " That board must be replaced.";
  vanished_.push_back({.run = latch.run,
                       .action = action::ended,
                       .item = lost ? ending::latch_lost : ending::latch_unexplained,
                       .note = note});
  walkthrough_.record(vanished_.back());
}

// For an end whose event was never sent, or never heard.
void Clearing::end_recovery(const std::string& why, std::optional<Millis> time) {
  const std::optional<ChecklistEntry>& latest = progress().recovery;
  if (!latest || latest->item != name_of(EventKind::recovery_began)) return;
  walkthrough_.record({.time = time,
                       .action = action::recovery,
                       .item = std::string{name_of(EventKind::recovery_ended)},
                       .note = "Charging the flat battery is over: " + why});
}

void Clearing::end(const std::string& why) {
  walkthrough_.record({.action = action::ended, .note = why});
}

}  // namespace packwatch::ground
