#include "ground/view/trip_view.h"

#include "common/text/strings.h"
#include "ground/view/pack_tiles.h"
#include "ground/wording/advice.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

std::string later_faults(const TripEvidence& evidence, bool by_charger) {
  std::vector<std::string> lines;
  for (const Event& event : evidence.later_faults()) {
    lines.push_back("Then, at " + clock_text(event.time) + ": " + finding_text(event.finding) +
                    ". ");
    lines.back() += advice_for(event.finding, by_charger);
  }
  return joined(lines, "\n");
}

std::string freeze_frame_title(const Snapshot* frame) {
  if (!frame) return "Freeze frame: not received. The car repeats it until it loses power";
  std::string title = "Freeze frame: every reading at the trip";
  if (frame->status.current.valid()) title += ", with " + with_unit(frame->status.current.value());
  if (frame->status.speed.valid()) title += " at " + with_unit(frame->status.speed.value());
  if (const auto small = frame->gauges.supplemental().voltage; small.valid())
    title += ", supplemental " + with_unit(small.value());
  return title;
}

FreezeFrameView freeze_frame_view(const TripEvidence& evidence, const Limits& limits) {
  const Snapshot frame = evidence.at_trip() ? *evidence.at_trip() : Snapshot{};
  const Millis end = evidence.trip()->time.value_or(Millis{});
  return {freeze_frame_title(evidence.at_trip()),
          cell_row(frame, limits),
          sensor_row(frame, limits, frame.status.flags.has(Flag::charging)),
          {end - TripEvidence::lead_up_span, end}};
}

}  // namespace

TripView trip_view(const Conclusions& known) {
  const std::optional<Trip>& trip = known.evidence.trip();
  if (!trip) {
    return {.title = "Trip",
            .what = {"No trip has been heard"},
            .advice = {"When the car trips, its cause and its readings appear here, and the "
                       "checklist starts by itself.",
                       Urgency::idle}};
  }

  const LivePack& pack = known.pack;
  const Snapshot* const live = pack.live(known.now);
  const bool over = live && live->status.latched.empty();
  const Urgency urgency = over ? Urgency::normal : Urgency::fault;
  const bool by_charger = pack.description() && pack.description()->charger_resets_under_voltage;
  const std::string when = trip->time ? "at " + clock_text(*trip->time) : "from an earlier boot";

  TripView view{.title = over ? "Last trip, " + when + ", no longer latched" : "Trip " + when,
                .what = {finding_text(trip->finding), urgency},
                .later_faults = {later_faults(known.evidence, by_charger), urgency},
                .advice = {std::string{advice_for(trip->finding, by_charger)}},
                .freeze_frame = freeze_frame_view(known.evidence, pack.limits())};
  if (info(trip->finding.fault).side != Side::none) {
    const auto tiles = trip_tiles(trip->finding, pack.limits(), live);
    view.tiles.assign(tiles.begin(), tiles.end());
  }
  return view;
}

}  // namespace packwatch::ground
