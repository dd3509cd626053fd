#include "ground/sources/receiver/limit_mender.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

// Beyond these a limit is in the wrong unit. A nickel cell is flat at 0.9 V.
constexpr Millivolts least_cell_limit = 500_mV;
constexpr Millivolts most_voltage_limit = 10'000'000_mV;
constexpr Milliamps most_current_limit = 10'000_A;
constexpr Range<Decicelsius> temperature_limits{-80_degC, 300_degC};

// A "cell" may be a 12 V block.
constexpr Millivolts most_single_cell = 5000_mV;
constexpr Millivolts most_block = 20'000_mV;
constexpr Millivolts least_share_of_a_string = 500_mV;

// As for another maker's BMS whose map gives no warning.
constexpr Millivolts usual_cell_band = 50_mV;
constexpr Decicelsius usual_temperature_band = 4_degC;
constexpr std::int32_t usual_current_share = 10;

/// Where a fault must be, unless it is a voltage of the main battery.
std::optional<Place> only_place_of(Fault fault) {
  if (is_supplemental(fault)) return Place::supplemental;
  if (info(fault).unit == &volt) return std::nullopt;
  return info(fault).unit == &ampere ? Place::current_sensor : Place::sensor;
}

class LimitMender {
 public:
  LimitMender(const PlainLimit& sent, const Unit& unit, int cells, Breaches& breaches)
      : limit_(sent), unit_(unit), cells_(cells), breaches_(breaches) {}

  std::optional<PlainLimit> mend() {
    if (limit_.place == Place::supplemental) limit_.fault = on_supplemental(kind_of(limit_.fault));
    if (&unit_ == &ampere) mend_sign();
    if (!has_a_trip() || !find_place()) return std::nullopt;
    limit_.warn = mark("Limit.warn", limit_.warn, usual_band());
    // A current is often cleared at 0 A, so that is left as it is.
    if (&unit_ != &ampere || limit_.clear != 0) limit_.clear = mark("Limit.clear", limit_.clear, 0);
    return limit_;
  }

 private:
  int outwards() const { return info(limit_.fault).side == Side::high ? 1 : -1; }

  void breach(const char* field, std::int32_t value, const char* cause, const char* remedy) {
    breaches_.push_back(
        {field,
         fmt::format("of {} is {}, {}", name_of(limit_.fault), with_unit(value, unit_), cause),
         remedy});
  }

  void mend_sign() {
    if (limit_.trip < 0 && outwards() > 0) {
      breach("Limit.trip", limit_.trip, "and is taken as positive",
             "Current is positive into the pack: check the sign of Snapshot.current_ma too");
    }
    if (limit_.trip * outwards() > 0 && limit_.warn * outwards() >= 0) return;
    for (std::int32_t* value : {&limit_.trip, &limit_.warn, &limit_.clear})
      *value = std::abs(*value) * outwards();
  }

  bool has_a_trip() {
    const bool plausible = (limit_.trip != 0 || can_be_zero()) && can_be_meant(limit_.trip);
    if (!plausible)
      breach("Limit.trip", limit_.trip, "so that limit is left out", "Send it in mV, mA or 0.1 °C");
    return plausible;
  }

  bool can_be_meant(std::int32_t trip) const {
    if (&unit_ == &volt) return trip >= least_cell_limit.count && trip <= most_voltage_limit.count;
    if (&unit_ == &ampere) return std::abs(trip) <= most_current_limit.count;
    return trip >= temperature_limits.low.count && trip <= temperature_limits.high.count;
  }

  bool can_be_zero() const { return &unit_ == &celsius && outwards() < 0; }

  bool find_place() {
    if (const std::optional<Place> only = only_place_of(limit_.fault)) {
      limit_.place = *only;
      return true;
    }
    const Millivolts trip{limit_.trip};
    const bool may_be_cell = trip <= most_block;
    const bool may_be_string = trip >= least_share_of_a_string * cells_;
    const bool named = limit_.place == Place::cell || limit_.place == Place::string;
    if (named && (limit_.place == Place::cell ? may_be_cell : may_be_string)) return true;

    const char* const remedy = "Send PLACE_CELL with one cell's mV, or PLACE_STRING with the sum";
    if (may_be_cell && may_be_string && trip > most_single_cell && cells_ != 1) {
      breaches_.push_back(
          {"Limit.place",
           fmt::format("does not say whether {} of {} is a cell's or the string's, so that limit "
                       "is left out",
                       name_of(limit_.fault), with_unit(trip)),
           remedy});
      return false;
    }
    limit_.place = may_be_cell ? Place::cell : Place::string;
    if (named) {
      breaches_.push_back(
          {"Limit.place",
           fmt::format("does not fit {} of {}, which is taken as a {}'s", name_of(limit_.fault),
                       with_unit(trip), may_be_cell ? "cell" : "string"),
           remedy});
    }
    return true;
  }

  std::int32_t usual_band() const {
    if (&unit_ == &celsius) return usual_temperature_band.count;
    if (&unit_ == &ampere) return std::abs(limit_.trip) / usual_current_share;
    return usual_cell_band.count * (limit_.place == Place::string ? std::max(cells_, 1) : 1);
  }

  /// The wire cannot tell 0 from a field that is left out, and only a floor below 0 °C can mean it.
  std::int32_t mark(const char* field, std::int32_t sent, std::int32_t band) {
    const std::int32_t usual = limit_.trip - band * outwards();
    if (sent == 0 && !(can_be_zero() && limit_.trip < 0)) return usual;
    if ((limit_.trip - sent) * outwards() >= 0) return sent;
    breach(field, sent, "which is beyond its trip and is not used",
           "Put it on the safe side of the trip, or leave it out");
    return usual;
  }

  PlainLimit limit_;
  const Unit& unit_;
  int cells_;
  Breaches& breaches_;
};

}  // namespace

std::optional<PlainLimit> mended(PlainLimit sent, int cells, Breaches& breaches) {
  if (const FaultInfo kind = info(sent.fault); kind.unit && kind.side != Side::none)
    return LimitMender{sent, *kind.unit, cells, breaches}.mend();
  if (static_cast<std::size_t>(sent.fault) < fault_table.size()) {
    breaches.push_back(
        {"Limit.fault", fmt::format("is {}, so that limit is left out", name_of(sent.fault)),
         "Send limits of voltage, current and temperature only, each with its fault"});
  }
  return std::nullopt;
}

Finding mended(Finding sent) {
  if (!limit_faults.has(sent.fault)) return sent;
  if (kind_of(sent.fault) == Fault::over_current_discharge) {
    if (sent.value > 0) sent.value = -*sent.value;
    if (sent.limit > 0) sent.limit = -*sent.limit;
  }
  if (sent.place == Place::none && sent.channel == 0 && !sent.value) return sent;
  if (sent.place == Place::supplemental) sent.fault = on_supplemental(kind_of(sent.fault));
  if (sent.place == Place::none && sent.channel != 0) sent.place = Place::cell;
  if (sent.channel != 0 || info(sent.fault).unit != &celsius)
    sent.place = only_place_of(sent.fault).value_or(sent.place);
  return sent;
}

}  // namespace packwatch::ground
