#pragma once

#include <optional>

#include "common/limit.h"

namespace packwatch {

/// The pack's extremes, at an instant or over a second. They stand in for readings that are not
/// sent.
struct Summary {
  std::optional<Located<Millivolts>> lowest_cell;
  std::optional<Located<Millivolts>> highest_cell;
  std::optional<Located<Decicelsius>> coldest;
  std::optional<Located<Decicelsius>> hottest;
  Reading<Milliamps> least_current;
  Reading<Milliamps> most_current;
  Reading<Millivolts> pack;  ///< The latest, not an extreme.

  constexpr void include(const Survey& survey) {
    widen(lowest_cell, highest_cell, survey.cells);
    widen(coldest, hottest, survey.sensors);
    pack = survey.cells.complete() && survey.cells.lowest ? Reading{survey.cells.sum}
                                                          : Validity::missing;
    include(survey.current);
  }

  constexpr void include(Reading<Milliamps> current) {
    if (!current.valid()) return;
    if (!least_current.valid() || current.value() < least_current.value()) least_current = current;
    if (!most_current.valid() || current.value() > most_current.value()) most_current = current;
  }

  constexpr bool operator==(const Summary&) const = default;

 private:
  template <class Q>
  static constexpr void widen(std::optional<Located<Q>>& low, std::optional<Located<Q>>& high,
                              const Extremes<Q>& row) {
    if (!row.lowest) return;
    if (!low || row.lowest->value < low->value) low = row.lowest;
    if (!high || row.highest->value > high->value) high = row.highest;
  }
};

}  // namespace packwatch
