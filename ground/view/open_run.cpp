#include "ground/view/open_run.h"

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include <utility>

#include "common/text/input_error.h"
#include "ground/checklists/objection.h"
#include "ground/checklists/people.h"

namespace packwatch::ground {

void OpenRun::show(Range<Millis> span) {
  view.span = kept_inside(*history, span);
  changed();
}

void OpenRun::point_at(Millis time) {
  time = std::clamp(time, history->extent().low, history->extent().high);
  view.cursor = time;
  const Millis half = (view.span.high - view.span.low) / 2;
  show(view.span.contains(time) ? view.span : Range<Millis>{time - half, time + half});
}

void OpenRun::go_to(Range<Millis> span, Millis time) {
  const Millis margin = std::max((span.high - span.low) / 20, span.high == span.low ? 45_s : 2_s);
  view.span = {span.low - margin, span.high + margin};
  view.second_cursor.reset();
  point_at(time);
}

void OpenRun::go_to(const RunFinding& finding) {
  view.picked_place = finding.place;
  view.picked = finding.channel;
  go_to(finding.evidence, finding.time);
}

bool OpenRun::follow_the_log() {
  const Range<Millis> before = whole_span(*history);
  const bool had_no_pack = history->channels().size() == measure_count;
  if (!history->refresh()) return false;

  Range<Millis>& span = view.span;
  const Millis growth = whole_span(*history).high - before.high;
  if (span.high >= before.high) {
    span = span.low <= before.low ? whole_span(*history)
                                  : Range<Millis>{span.low + growth, span.high + growth};
  }
  if (had_no_pack) view.lanes = usual_lanes(*history);
  return true;
}

void OpenRun::list_episodes() {
  episodes = analysis ? analysis->phases : std::vector<Episode>{};
  std::ranges::move(logged_episodes(history->log()), std::back_inserter(episodes));
}

void OpenRun::compare_with(std::shared_ptr<History> other) {
  compared = std::move(other);
  view.compared = compared.get();
  if (compared) view.compared_shift = history->extent().low - compared->extent().low;
}

Range<Millis> OpenRun::chosen_span() const {
  if (!view.cursor || !view.second_cursor) return view.span;
  return {std::min(*view.cursor, *view.second_cursor), std::max(*view.cursor, *view.second_cursor)};
}

Note OpenRun::note_at_cursor(const std::string& person, const std::string& text,
                             Millis wall) const {
  if (!is_a_name(person)) throw std::runtime_error(no_operator);
  if (damaged || !history->log().damage().empty())
    throw InputError(history->path(), 0, "is damaged, and is left as it is",
                     "Keep the note elsewhere");
  return {moment(), wall, person, text};
}

}  // namespace packwatch::ground
