#include "ground/view/way_out.h"

#include <algorithm>
#include <vector>

#include "common/text/strings.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

/// "sensor 3 down to 42.0 °C".
std::string need_of(Fault fault, const LivePack& pack) {
  std::string need;
  const Survey survey = pack.latest()->survey();
  pack.limits().for_each([&](const auto& limit) {
    const auto worst = observe(limit, survey).worst;
    if (limit.fault != fault || !need.empty() || !worst || limit.cleared_by(worst->value)) return;
    const bool down = info(fault).side == Side::high || info(fault).unit == &ampere;
    need = place_text(limit.place, worst->channel, pack.segments()) +
           (down ? " down to " : " up to ") + value_text(limit.clear.count, limit.clear.unit);
  });
  return need.empty() ? "an end to " + in_quotes(titles_of({fault})) : need;
}

}  // namespace

std::string way_out(const Conclusions& known) {
  const LivePack& pack = known.pack;
  if (std::ranges::any_of(known.alarms,
                          [](const Alarm& each) { return each.emergency && each.present(); }))
    return "Way out: none while the pack is heating. Nobody goes near it until it has cooled.";
  if (!pack.latest() || pack.latest()->status.latched.empty()) return "";
  if (pack.systems().has(System::other_bms))
    return "Way out: inspect the pack, then reset the BMS as its maker says.";
  const std::string then = "inspect the pack, press the reset button, and switch off and on.";
  const Snapshot* const live = pack.live(known.now);
  if (!live) return "Way out: with the car stopped and the cause gone, " + then;

  std::vector<std::string> needs;
  if (live->status.motion() == Motion::moving) needs.emplace_back("the car to stop");
  if (live->status.motion() == Motion::unknown) needs.emplace_back("a speed reading");
  for (const Fault fault : live->status.present) needs.push_back(need_of(fault, pack));
  if (needs.empty()) return "Way out: the cause is gone. Now " + then;
  return "Way out: the button first needs " + joined(needs, "; ") + ". Then " + then;
}

}  // namespace packwatch::ground
