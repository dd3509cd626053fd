#include "common/records/envelope.h"

namespace packwatch {
namespace {

template <class Q>
Bounds bounds_of(Reading<Q> reading) {
  return reading.valid() ? Bounds{reading.value().count, reading.value().count} : Bounds{};
}

template <class Q>
Bounds bounds_of(const std::optional<Located<Q>>& extreme) {
  return extreme ? bounds_of(Reading{extreme->value}) : Bounds{};
}

Bounds bounds_of(Bounds bounds) { return bounds; }

template <class Item>
void widen_row(std::vector<Bounds>& row, const std::vector<Item>& items) {
  if (row.size() < items.size()) row.resize(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) row[i].include(bounds_of(items[i]));
}

}  // namespace

void Envelope::include(const Snapshot& snapshot) {
  first = std::min(first, snapshot.time);
  last = std::max(last, snapshot.time);
  refilled = refilled || snapshot.origin == Origin::history;
  widen_row(cells, snapshot.cells);
  widen_row(sensors, snapshot.sensors);

  const Status& status = snapshot.status;
  const Summary ends = snapshot.extremes();
  const Reading<Millivolts> pack = snapshot.summary ? snapshot.pack_voltage() : ends.pack;
  for (const Reading<Milliamps> current : {status.current, ends.least_current, ends.most_current})
    of(Measure::current).include(bounds_of(current));
  of(Measure::pack_voltage).include(bounds_of(pack));
  if (pack.valid() && status.current.valid()) {
    const auto watts =
        Quantity<plain_number>::from_si(pack.value().si() * status.current.value().si());
    of(Measure::power).include(bounds_of(Reading{watts}));
  }
  of(Measure::speed).include(bounds_of(status.speed));
  of(Measure::charge).include(bounds_of(status.charge));
  of(Measure::bus).include(bounds_of(status.bus));
  of(Measure::lowest_cell).include(bounds_of(ends.lowest_cell));
  of(Measure::highest_cell).include(bounds_of(ends.highest_cell));
  of(Measure::coldest).include(bounds_of(ends.coldest));
  of(Measure::hottest).include(bounds_of(ends.hottest));
}

void Envelope::include(const Envelope& other) {
  first = std::min(first, other.first);
  last = std::max(last, other.last);
  refilled = refilled || other.refilled;
  for (std::size_t i = 0; i < measure_count; ++i) measures[i].include(other.measures[i]);
  widen_row(cells, other.cells);
  widen_row(sensors, other.sensors);
}

}  // namespace packwatch
