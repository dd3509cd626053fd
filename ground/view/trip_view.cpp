#include "ground/view/trip_view.h"

#include <algorithm>
#include <tuple>

#include "common/measures/margin.h"
#include "common/text/strings.h"
#include "ground/view/pack_tiles.h"
#include "ground/view/readings_now.h"
#include "ground/view/way_out.h"
#include "ground/wording/advice.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

/// A fault of the latch in hand.
struct Latched {
  Finding finding;  ///< As it tripped.
  std::optional<Millis> time;
};

std::vector<Latched> faults_of(const TripEvidence& evidence) {
  std::vector<Latched> faults{{evidence.trip()->finding, evidence.trip()->time}};
  for (const Event& event : evidence.later_faults()) faults.push_back({event.finding, event.time});
  return faults;
}

/// A welded contactor comes first, since it leaves the pack live. Then heat, a limit that is still
/// passed, the risk of a shock, and whatever else is present.
std::size_t worst_of(const std::vector<Latched>& faults, const LivePack& pack) {
  if (!pack.latest()) return 0;
  const std::vector<Margin> all = margins(pack.limits(), pack.latest()->survey());
  const auto rank = [&](const Latched& each) {
    const Fault fault = each.finding.fault;
    const auto margin =
        std::ranges::find(all, fault, [](const Margin& m) { return m.nearest.fault; });
    const bool passed = margin != all.end() && margin->room <= 0;
    const bool present = pack.latest()->status.present.has(fault);
    return std::tuple{present && fault == Fault::contactor_welded,
                      passed && fault == Fault::over_temperature_discharge,
                      passed && kind_of(fault) == Fault::over_temperature_discharge,
                      passed,
                      present && shock_faults.has(fault),
                      present};
  };
  return static_cast<std::size_t>(std::ranges::max_element(faults, {}, rank) - faults.begin());
}

/// Each one's advice is for when it is the worst, which it will be if it is still there by then.
std::string others_than(std::size_t worst, const std::vector<Latched>& faults,
                        const PackSegments& segments) {
  std::vector<std::string> lines;
  if (faults.size() > 3) {  // The list of events has their details, for which there is no room.
    for (std::size_t i = 0; i < faults.size(); ++i) {
      if (i != worst) lines.push_back(titles_of({faults[i].finding.fault}));
    }
    return "Also, in order: " + joined(lines);
  }
  for (std::size_t i = 0; i < faults.size(); ++i) {
    if (i == worst) continue;
    const std::string when = faults[i].time ? ", at " + clock_text(*faults[i].time) : "";
    lines.push_back((i == 0 ? "First" : "Then") + when + ": " +
                    finding_text(faults[i].finding, segments));
  }
  return joined(lines, "\n");
}

/// With its live value, while it is past its limit.
std::string words_for(const Finding& tripped, const LivePack& pack, const Snapshot* live) {
  for (const Margin& margin :
       live ? margins(pack.limits(), live->survey()) : std::vector<Margin>{}) {
    if (margin.nearest.fault == tripped.fault && margin.room <= 0)
      return finding_text(margin.nearest, pack.segments());
  }
  return finding_text(tripped, pack.segments());
}

std::string load_at(const Snapshot* frame) {
  if (!frame) return "Not received. The car repeats it until it loses power";
  std::vector<std::string> parts;
  if (frame->status.current.valid()) parts.push_back(with_unit(frame->status.current.value()));
  if (frame->status.speed.valid()) parts.push_back(with_unit(frame->status.speed.value()));
  if (const auto small = frame->gauges.supplemental().voltage; small.valid())
    parts.push_back("supplemental " + with_unit(small.value()));
  return joined(parts);
}

FreezeFrameView freeze_frame_view(const TripEvidence& evidence, const LivePack& pack) {
  const Snapshot frame = evidence.at_trip() ? *evidence.at_trip() : Snapshot{};
  const Millis end = evidence.trip()->time.value_or(Millis{});
  return {"Freeze frame: every reading at the trip",
          load_at(evidence.at_trip()),
          cell_row(frame, pack.limits(), pack.segments()),
          sensor_row(frame, pack.limits(), frame.status.flags.has(Flag::charging), pack.segments()),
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
                       Urgency::idle},
            .present = present_view(known)};
  }

  const LivePack& pack = known.pack;
  const Snapshot* const live = pack.live(known.now);
  const bool over = live && live->status.latched.empty();
  const Urgency urgency = over ? Urgency::normal : Urgency::fault;
  const bool by_charger = pack.description() && pack.description()->charger_resets_under_voltage;
  const std::string when = trip->time ? "at " + clock_text(*trip->time) : "from an earlier boot";

  const std::vector<Latched> faults = faults_of(known.evidence);
  const std::size_t worst = over ? 0 : worst_of(faults, pack);
  const Finding& subject = faults[worst].finding;
  TripView view{.title = over ? "Last trip, " + when + ", no longer latched" : "Trip " + when,
                .what = {words_for(subject, pack, over ? nullptr : live), urgency},
                .other_faults = {others_than(worst, faults, pack.segments()), urgency},
                .advice = {std::string{advice_for(subject, by_charger)}},
                .way_out = {way_out(known)},
                .freeze_frame = freeze_frame_view(known.evidence, pack),
                .present = present_view(known)};
  if (info(subject.fault).side != Side::none) {
    const auto tiles = trip_tiles(subject, pack.limits(), live);
    view.tiles.assign(tiles.begin(), tiles.end());
  }
  return view;
}

}  // namespace packwatch::ground
