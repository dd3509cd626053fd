#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "common/units.h"

namespace packwatch::test {

/// One thing that people do, or that happens to the link.
struct CrewAction {
  enum class Verb {
    ack,
    show,
    begin,
    confirm,
    driver,
    inspector,
    inspect,
    bad,
    withdraw,
    link_down,
    link_up,
    loss,
    lag,
    lag_holds,
    lag_ends,
    other_car_on,
    other_car_off,
    restart
  };

  Millis time;  ///< From the start of the trace.
  Verb verb = Verb::show;
  std::string object;  ///< The step, the name, the item or the percentage.
};

/// A line for each action: seconds, a verb, and its object if it takes one. A word that
/// begins with # starts a comment. docs/station-judge.md lists the verbs. The result is in time
/// order. Throws InputError.
std::vector<CrewAction> parse_crew(const std::string& file, std::string_view text);

/// The line that parse_crew() reads as this action, without its end.
std::string line_of(const CrewAction& action);

}  // namespace packwatch::test
