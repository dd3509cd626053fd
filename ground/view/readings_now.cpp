#include "ground/view/readings_now.h"

#include "common/text/strings.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

template <class Q>
std::string of(Reading<Q> reading) {
  return reading.valid() ? with_unit(reading.value()) : "";
}

template <class Q>
std::string of_channel(const std::vector<Reading<Q>>& row, std::size_t channel) {
  return channel < 1 || channel > row.size() ? "" : of(row[channel - 1]);
}

}  // namespace

std::string first_untrusted(const Snapshot& snapshot, Place place) {
  const auto first_in = [place](const auto& row) -> std::string {
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (!row[i].valid() && row[i].validity() != Validity::missing)
        return place_text(place, static_cast<int>(i) + 1) + ", " + doubt_text(row[i].validity());
    }
    return "";
  };
  if (place == Place::sensor) return first_in(snapshot.sensors);
  return place == Place::cell ? first_in(snapshot.cells) : "";
}

std::string reading_now(const Finding& finding, const LivePack& pack) {
  if (!pack.latest()) return "";
  const Snapshot& latest = *pack.latest();
  if (finding.fault == Fault::insulation)
    return of(latest.gauges.get<Kilohms>(Gauge::insulation_kohm));
  if (finding.fault == Fault::discharge_timeout) return of(latest.status.bus);
  if (info(finding.fault).side == Side::none) return "";
  if (finding.place == Place::cell) return of_channel(latest.cells, finding.channel);
  if (finding.place == Place::sensor) return of_channel(latest.sensors, finding.channel);
  std::string words;
  pack.limits().for_each([&](const auto& limit) {
    if (limit.fault != finding.fault || limit.place != finding.place) return;
    if (const auto worst = observe(limit, latest.survey()).worst)
      words = value_text(worst->value.count, worst->value.unit);
  });
  return words;
}

}  // namespace packwatch::ground
