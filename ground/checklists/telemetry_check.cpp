#include "ground/checklists/telemetry_check.h"

#include "common/text/strings.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

Answer either(bool holds, const std::string& yes, const std::string& no) {
  return holds ? Answer{Truth::yes, yes} : Answer{Truth::no, no};
}

}  // namespace

std::vector<std::string> check_names() {
  return {"none",           "stopped",    "isolated",     "conditions_clear",
          "cleared",        "closed",     "all_read",     "cool",
          "at_rest",        "current_in", "current_out",  "charge_rising",
          "charge_falling", "bleeding",   "charge_ended", "discharge_ended"};
}

Answer ask(Check check, const Status* live) {
  if (!live) return {Truth::unknown, "No link: the car cannot confirm this."};
  if ((check == Check::isolated || check == Check::closed) &&
      live->flags.has(Flag::contactors_unknown))
    return {Truth::unknown, "The BMS does not report its contactors."};
  switch (check) {
    case Check::stopped:
      if (live->motion() == Motion::unknown) {
        return {Truth::unknown, "The car does not know its speed."};
      }
      return either(live->motion() == Motion::stopped, "The car reports that it is standing.",
                    "The car is moving at " + with_unit(live->speed.value().magnitude()) + ".");
    case Check::isolated:
      if (live->flags.has(Flag::recovering))
        return {Truth::no, "The pack is live, for charging only. Turn the main switch off."};
      return either(!live->any_contactor_closed(), "The car reports every contactor open.",
                    "A contactor is still closed. Treat the pack as live.");
    case Check::conditions_clear:
      return either(live->present.empty(), "The car reports every condition clear.",
                    "Still present: " + titles_of(live->present) + ".");
    case Check::cleared:
      return either(live->latched.empty(), "The car has cleared the fault.",
                    "The fault is still latched.");
    case Check::closed:
      return either(live->state == State::closed, "The contactors are closed.",
                    "The contactors are open.");
    case Check::none: return {Truth::yes, ""};
    default: return {Truth::unknown, "The car confirms this only in a guided test."};
  }
}

}  // namespace packwatch::ground
