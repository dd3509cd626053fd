#include "ground/review/analysis.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/text/strings.h"
#include "ground/review/near_misses.h"
#include "ground/review/supplemental_track.h"
#include "ground/review/trip_findings.h"
#include "ground/rules/health/pack_health.h"

namespace packwatch::ground {
namespace {

/// Energy, charge and distance, over the time in which the car was heard.
class Totals {
 public:
  void hear(const Snapshot& snapshot, Millis longest_step) {
    const Millis step = snapshot.time - std::exchange(last_, snapshot.time).value_or(snapshot.time);
    if (step > longest_step) unheard_ += step;
    if (step > longest_step || !snapshot.status.current.valid()) return;
    current_known_ = true;
    const double hours = step.si() / 3600;
    const double current = snapshot.status.current.value().si();
    if (const Reading<Millivolts> pack = snapshot.pack_voltage(); pack.valid())
      volts_ = pack.value().si();
    Flow& flow = current > 0 ? in_ : out_;
    flow.amp_hours += std::abs(current) * hours;
    flow.watt_hours += std::abs(current) * volts_ * hours;
    kilometres_ += snapshot.status.speed.value().magnitude().si() * hours;
  }

  RunFinding finding(Range<Millis> run) const {
    std::string detail = current_known_ ? fmt::format("{:.2f} Ah out and {:.2f} Ah in.",
                                                      out_.amp_hours, in_.amp_hours)
                                        : "The log holds no current.";
    if (kilometres_ >= 0.1)
      detail += fmt::format(" {:.1f} km, at {:.1f} Wh/km out.", kilometres_,
                            out_.watt_hours / kilometres_);
    if (unheard_ > 0_ms) detail += " Not counted: " + duration_text(unheard_) + " with no data.";
    return {.kind = "energy",
            .time = run.low,
            .evidence = run,
            .title = volts_ > 0 ? fmt::format("Energy: {:.1f} Wh out, {:.1f} Wh in",
                                              out_.watt_hours, in_.watt_hours)
                                : "Energy: unknown without both current and pack voltage",
            .detail = detail};
  }

 private:
  struct Flow {
    double amp_hours = 0;
    double watt_hours = 0;
  };

  std::optional<Millis> last_;
  Millis unheard_;
  bool current_known_ = false;
  double volts_ = 0;
  double kilometres_ = 0;
  Flow in_;
  Flow out_;
};

/// So that no warning is never mistaken for a clean bill of health.
RunFinding coverage_finding(const std::vector<CellHealth>& cells, Range<Millis> run) {
  std::vector<std::string> judged;
  std::string unjudged;
  const auto sort = [&](double CellHealth::*figure, const char* name, const char* needs) {
    if (std::ranges::any_of(cells,
                            [&](const CellHealth& cell) { return !std::isnan(cell.*figure); })) {
      judged.emplace_back(name);
    } else {
      unjudged +=
          fmt::format("{}{} needs {}.", unjudged.empty() ? "" : " ", capitalised(name), needs);
    }
  };
  sort(&CellHealth::resistance_ohm, "resistance", "a changing current");
  sort(&CellHealth::capacity_excess, "capacity", "ten minutes in which the cells move by 0.1 V");
  sort(&CellHealth::drift_v_per_h, "self-discharge",
       "twenty minutes at rest, or both a drive and a charge");
  return {.kind = "coverage",
          .time = run.low,
          .evidence = run,
          .title = judged.empty() ? "This run cannot show a weak cell"
                                  : "Cells compared for " + joined(judged),
          .detail = unjudged.empty() ? "Each was held against the pack's median cell." : unjudged};
}

}  // namespace

Analysis analyse(const db::Reader& log, const Pace& pace) {
  Analysis analysis{.end = log.end(), .findings = trip_findings(log)};
  const std::vector<Segment> segments = log.segments();
  auto next_segment = segments.begin();
  Description car;
  PackHealth health;
  NearMisses near_misses;
  SupplementalTrack supplemental{log};
  PhaseTracker phases;
  Totals totals;
  log.for_each_snapshot(
      {}, analysis.end,
      [&](const Snapshot& snapshot) {
        for (; next_segment != segments.end() && next_segment->start <= snapshot.time;
             ++next_segment) {
          car = log.description_at(next_segment->start).value_or(car);
          health.hear_reboot();
          health.set_capacity(car.capacity);
        }
        health.hear(snapshot);
        near_misses.hear(snapshot, supplemental.at(snapshot.time), car.limits);
        phases.hear(snapshot, std::max(500_mA, Milliamps{car.capacity.count / 50}));
        totals.hear(snapshot, std::max(5_s, car.live_interval * 2));
      },
      pace);

  std::vector<RunFinding>& findings = analysis.findings;
  std::ranges::move(cross_check_findings(log), std::back_inserter(findings));
  for (const Concern& each : health.concerns()) {
    findings.push_back({Urgency::warning, each.kind, each.place, each.channel,
                        each.kind == drops_out_kind ? each.evidence.low : each.evidence.high,
                        each.evidence, each.title, each.detail});
  }
  std::ranges::move(near_misses.findings(), std::back_inserter(findings));
  analysis.cells = health.cells();
  analysis.phases = phases.phases();
  findings.push_back(totals.finding({{}, analysis.end}));
  findings.push_back(coverage_finding(analysis.cells, {{}, analysis.end}));
  return analysis;
}

}  // namespace packwatch::ground
