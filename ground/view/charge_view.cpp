#include "ground/view/charge_view.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/text/strings.h"
#include "ground/rules/charging/charging_rule.h"
#include "ground/rules/guided_tests/guided_test_rule.h"
#include "ground/station/station.h"
#include "ground/view/charge_tiles.h"

namespace packwatch::ground {
namespace {

ChargeLine charge_line(const ChargeRecord& charge) {
  return {clock_text(charge.start),
          clock_text(charge.end - charge.start),
          fmt::format("{:.2f}", charge.amp_hours),
          fmt::format("{:.0f}", charge.watt_hours),
          fmt::format("{} mV", charge.spread.count),
          with_unit(charge.hottest),
          charge.ended_because.empty() ? "Under way" : charge.ended_because};
}

GuidedTestView guided_test_view(const GuidedTest& test) {
  GuidedTestView view{checklist_view(test.walkthrough()),
                      {test.walkthrough().under_way() ? "End as not passed" : "Begin the test"}};
  Urgency& urgency = view.checklist.outcome.urgency;
  if (test.failed()) urgency = std::max(urgency, Urgency::warning);
  return view;
}

}  // namespace

ChargeView charge_view(const Station& station, Moment now) {
  const LivePack& pack = station.pack();
  const ChargeTracker& tracker = station.rule<ChargingRule>().tracker();
  const auto& guided = station.rule<GuidedTestRule>();
  ChargeView view{
      .tiles = charge_tiles(tracker, pack, now),
      .charger = charger_tiles(pack, now),
      .cells = cell_row(pack.latest().value_or(Snapshot{}), pack.limits(), pack.segments()),
      .tests = {guided_test_view(guided.test(0)), guided_test_view(guided.test(1))}};
  if (!pack.live(now)) view.cells.old_because = "NOT LIVE";
  std::transform(tracker.charges().rbegin(), tracker.charges().rend(),
                 std::back_inserter(view.charges), charge_line);
  return view;
}

ChargePlotView charge_plot_view(const Station& station, std::size_t chosen) {
  const std::vector<ChargeRecord>& charges = station.rule<ChargingRule>().tracker().charges();
  if (charges.empty())
    return {"A charge appears here by itself, once current flows into the standing car"};

  ChargePlotView view{.title = "The newest charge, from its start", .newest = charges.back()};
  view.length = std::max(view.length, view.newest->end - view.newest->start);
  if (chosen == 0 || chosen >= charges.size()) return view;
  view.compared = charges[charges.size() - 1 - chosen];
  view.length = std::max(view.length, view.compared->end - view.compared->start);
  view.title += ". Dotted: the one at " + clock_text(view.compared->start);
  return view;
}

}  // namespace packwatch::ground
