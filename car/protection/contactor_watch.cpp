#include "car/protection/contactor_watch.h"

namespace packwatch::car {

void ContactorWatch::check_feedback(Contactors commanded, Contactors reported, Millis elapsed,
                                    Verdict& verdict) {
  for (const Contactor contactor :
       {Contactor::negative, Contactor::precharge, Contactor::positive}) {
    const auto channel = static_cast<std::uint16_t>(contactor);
    const bool wanted = commanded.has(contactor);
    const bool disagrees = wanted != reported.has(contactor);
    Overrun& overrun = disagreement_[channel - 1U];
    if (wanted != last_commanded_.has(contactor)) overrun = {};

    if (disagrees && !wanted) verdict.mark_reached(Fault::contactor_welded);
    if (overrun.update(disagrees, elapsed, switching_.feedback_timeout)) {
      verdict.mark_due({.fault = wanted ? Fault::contactor_failed : Fault::contactor_welded,
                        .place = Place::contactor,
                        .channel = channel});
    }
  }
  last_commanded_ = commanded;
}

void ContactorWatch::check_cutoff(bool cutoff, Millis elapsed, Verdict& verdict) {
  verdict.mark(cutoff, cutoff_.update(cutoff, elapsed, broken_coil_circuit_allowed),
               {Fault::external_cutoff});
}

bool ContactorWatch::check_precharge(bool precharging, Reading<Millivolts> bus, Millivolts pack,
                                     Millis elapsed, Verdict& verdict) {
  if (!precharging) {
    precharging_for_ = {};
    return false;
  }
  const Precharge& precharge = *switching_.precharge;
  const Millivolts target = (pack * precharge.percent + 99_mV) / 100;
  precharging_for_ += elapsed;
  if (precharging_for_ >= precharge.timeout) {
    Finding finding{.fault = Fault::precharge_timeout,
                    .place = Place::bus,
                    .limit = target.count,
                    .reason = reason_for(bus.validity())};
    if (bus.valid()) finding.value = bus.value().count;
    verdict.mark_due(finding);
  }
  return bus.valid() && bus.value() >= target;
}

}  // namespace packwatch::car
