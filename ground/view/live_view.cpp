#include "ground/view/live_view.h"

#include <algorithm>

#include "common/text/strings.h"
#include "ground/view/endurance_tiles.h"
#include "ground/view/pack_tiles.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

std::string why_old(const LivePack& pack, Moment now) {
  switch (pack.freshness(now)) {
    case Freshness::recording: return "NOT LIVE: the end of the recording";
    case Freshness::late:
    case Freshness::stale: return "NOT LIVE: " + duration_text(pack.age(now)) + " old";
    default: return "";
  }
}

Phrase alarm_line(const Alarm& alarm) {
  std::string text = wall_text(alarm.raised.wall) + "  " + alarm.raised.text;
  if (alarm.cause == Alarm::Cause::gone) text += " (no longer present)";
  if (alarm.acknowledged) {
    return {text + ". Acknowledged by " + alarm.acknowledged->person + " at " +
            wall_text(alarm.acknowledged->wall)};
  }
  const Urgency urgency = urgency_of(alarm.raised.severity);
  return {symbol_of(urgency) + (" " + text), urgency};
}

}  // namespace

LiveView live_view(const Conclusions& known) {
  const LivePack& pack = known.pack;
  const Snapshot latest = pack.latest().value_or(Snapshot{});
  const Snapshot whole = pack.with_earlier_turns();
  const PackSegments segments = pack.description() ? pack.description()->segments : PackSegments{};
  LiveView view{
      .tiles = pack_tiles(pack, known.now),
      .endurance = endurance_tiles(known.endurance, pack.live(known.now)),
      .systems = systems_view(pack, known.evidence.trip(), known.now),
      .cells = cell_row(whole, latest, pack.limits(), segments),
      .sensors = sensor_row(whole, latest, pack.limits(), pack.lately_charging(), segments)};
  view.cells.old_because = view.sensors.old_because = why_old(pack, known.now);

  for (const Alarm& alarm : known.alarms) view.alarms.push_back(alarm_line(alarm));
  for (const Event& event : pack.recent_events())
    view.events.push_back({clock_text(event.time) + "  " + event_text(event, pack.segments())});
  return view;
}

Range<Millis> trend_span(const Conclusions& known, Millis length) {
  Millis end = known.trend.empty() ? Millis{} : known.trend.end();
  // With the link down, time goes on and the lines fall behind it.
  const Freshness freshness = known.pack.freshness(known.now);
  if (freshness == Freshness::stale || freshness == Freshness::late)
    end += known.pack.age(known.now);
  end = std::max(end, length);
  return {end - length, end};
}

}  // namespace packwatch::ground
