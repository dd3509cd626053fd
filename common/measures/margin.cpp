#include "common/measures/margin.h"

#include <algorithm>

namespace packwatch {

std::vector<Margin> margins(const Limits& limits, const Survey& survey) {
  std::vector<Margin> found;
  limits.for_each([&](const auto& limit) {
    const auto worst = observe(limit, survey).worst;
    if (!worst) return;
    const std::int32_t room = limit.room(worst->value, limit.trip).count;
    const std::int32_t band = std::max(1, limit.room(limit.warn, limit.trip).count);
    found.push_back(
        {{limit.fault, limit.place, worst->channel, worst->value.count, limit.trip.count},
         room,
         static_cast<double>(room) / band,
         band,
         limit.passive});
  });
  std::ranges::stable_sort(found, {}, &Margin::warning_bands);
  return found;
}

bool applies(Fault fault, const Survey& survey, bool charging) {
  return !info(fault).only_while_charging ||
         (is_supplemental(fault) ? survey.supplemental.current.value() > 0_mA : charging);
}

std::optional<Margin> nearest_trip(const Limits& limits, const Survey& survey, bool charging) {
  std::vector<Margin> all = margins(limits, survey);
  std::erase_if(all,
                [&](const Margin& each) { return !applies(each.nearest.fault, survey, charging); });
  const auto main = std::ranges::find_if(
      all, [](const Margin& each) { return !is_supplemental(each.nearest.fault); });
  if (!all.empty() && all.front().warned() && (main == all.end() || main->room > 0))
    return all.front();
  return main == all.end() ? std::nullopt : std::optional{*main};
}

}  // namespace packwatch
