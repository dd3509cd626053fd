#include "tests/station_judge/campaign.h"

namespace packwatch::station_judge {
namespace {

/// Drops whatever `list` can do without: in halves, then in quarters, and at last one by one.
template <class T, class Test>
void thin_out(std::vector<T>& list, Test still_fails) {
  for (auto run = std::ssize(list); run > 0; run /= 2) {
    for (auto end = std::ssize(list); end > 0; end -= run) {
      const std::vector<T> whole = list;
      list.erase(list.begin() + std::max<std::ptrdiff_t>(end - run, 0), list.begin() + end);
      if (!still_fails()) list = whole;
    }
  }
}

}  // namespace

Story shrink(Story story, const std::function<bool(const Tape&, const Script&)>& fails) {
  const auto fails_on = [&](const Tape& tape) { return fails(tape, story.ground); };
  const auto thin_out_ground = [&] {
    const Tape tape = story.tape();
    thin_out(story.ground, [&] { return fails_on(tape); });
  };

  thin_out_ground();
  for (Millis cut = 32_s; cut >= 2_s; cut = cut / 2) {
    const Millis whole = story.car.length;
    if (whole <= cut) continue;
    story.car.length = whole - cut;
    if (!fails_on(story.tape())) story.car.length = whole;
  }
  std::erase_if(story.car.acts, [&](const judge::Act& act) { return act.from > story.car.length; });
  thin_out(story.car.acts, [&] { return fails_on(story.tape()); });
  thin_out_ground();
  return story;
}

}  // namespace packwatch::station_judge
