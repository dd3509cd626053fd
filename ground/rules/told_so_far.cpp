#include "ground/rules/told_so_far.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace packwatch::ground {
namespace {

/// How long a channel must stay away for its return to be news, by how often it has returned. So
/// noise raises one alarm, and a current that peaks on every straight raises two.
constexpr std::array gone_after{5_s, 60_s, 300_s};
constexpr Millis forgotten_after = 600_s;
/// A value that has been better for this long is judged from there. Sag on each hill is not.
constexpr Millis better_for_good = 60_s;
std::pair<Place, std::uint16_t> where(const Finding& finding) {
  return {finding.place, finding.channel};
}

std::int64_t harm_of(const Finding& finding) {
  const std::int64_t value = finding.value.value_or(0);
  return info(finding.fault).side == Side::low ? -value : value;
}

}  // namespace

bool ToldSoFar::is_over(Millis now) const {
  return now - last_heard_ >= (channels_.empty() ? gone_after.front() : forgotten_after);
}

std::optional<ToldSoFar::News> ToldSoFar::news_in(const Condition& condition, Millis now) {
  last_heard_ = now;
  if (condition.symptoms.empty()) {
    if (std::exchange(told_, true)) return std::nullopt;
    return News{condition.text, condition.about};
  }

  std::erase_if(channels_, [now](const auto& each) {
    return now - each.second.last_heard >= forgotten_after;
  });
  for (const Symptom& symptom : condition.symptoms) keep_up(symptom, now);
  const auto news =
      std::ranges::find_if(condition.symptoms, [this](const Symptom& s) { return is_news(s); });
  if (news == condition.symptoms.end()) return std::nullopt;

  int others = 0;
  for (const Symptom& symptom : condition.symptoms) {
    const auto known = channels_.find(where(symptom.finding));
    const bool untold = is_news(symptom) || known == channels_.end() || known->second.is_back;
    others += untold && &symptom != &*news ? 1 : 0;
    tell(symptom, harm_of(symptom.finding), now);
  }
  std::string text = condition.words(news->finding);
  if (others > 0) text += fmt::format(". {} more like it", others);
  return News{text, news->finding};
}

void ToldSoFar::keep_up(const Symptom& symptom, Millis now) {
  const std::int64_t harm = harm_of(symptom.finding);
  if (const auto known = channels_.find(where(symptom.finding)); known != channels_.end()) {
    Channel& channel = known->second;
    const Millis away = now - std::exchange(channel.last_heard, now);
    if (away >= gone_after[std::min(channel.returns, gone_after.size() - 1)])
      channel.is_back = true;
    // While it is away, nothing says that it has got better.
    if (away >= gone_after.front()) channel.last_as_bad = now;
    if (now - channel.last_as_bad >= better_for_good) channel.harm = std::min(channel.harm, harm);
    if (harm + symptom.step > channel.harm) channel.last_as_bad = now;
    if (channel.is_back && !symptom.told_too) return;
  }
  if (symptom.told_too) tell(symptom, harm, now);
  if (!symptom.told) return;
  Finding told = symptom.finding;
  told.value = symptom.told;
  tell(symptom, harm_of(told), now);
}

bool ToldSoFar::is_news(const Symptom& symptom) const {
  if (symptom.only_close) return false;
  const auto known = channels_.find(where(symptom.finding));
  if (known == channels_.end()) return true;
  const Channel& channel = known->second;
  return channel.is_back || symptom.occasion > channel.occasion ||
         (symptom.step > 0 && harm_of(symptom.finding) >= channel.harm + symptom.step);
}

void ToldSoFar::tell(const Symptom& symptom, std::int64_t harm, Millis now) {
  Channel& channel =
      channels_.try_emplace(where(symptom.finding), Channel{harm, now, now}).first->second;
  const bool afresh = channel.is_back || symptom.occasion > channel.occasion;
  channel.harm = afresh ? harm : std::max(channel.harm, harm);
  channel.occasion = symptom.occasion;
  if (std::exchange(channel.is_back, false) && !symptom.only_close) ++channel.returns;
}

}  // namespace packwatch::ground
