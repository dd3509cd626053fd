#include "ground/rules/told_so_far.h"

#include <fmt/core.h>

#include <algorithm>

namespace packwatch::ground {
namespace {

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

std::optional<ToldSoFar::News> ToldSoFar::news_in(const Condition& condition, Millis now) {
  last_heard_ = now;
  if (condition.symptoms.empty()) {
    if (std::exchange(told_, true)) return std::nullopt;
    return News{condition.text, condition.about};
  }

  for (const Symptom& symptom : condition.symptoms) keep_up(symptom, now);
  std::erase_if(channels_,
                [now](const auto& each) { return now - each.second.last_heard >= settle_time; });
  const auto news =
      std::ranges::find_if(condition.symptoms, [this](const Symptom& s) { return is_news(s); });
  if (news == condition.symptoms.end()) return std::nullopt;

  int others = 0;
  for (const Symptom& symptom : condition.symptoms) {
    const bool untold = is_news(symptom) || !channels_.contains(where(symptom.finding));
    others += untold && &symptom != &*news ? 1 : 0;
    tell(symptom.finding, now);
  }
  std::string text = condition.words(news->finding);
  if (others > 0) text += fmt::format(". {} more like it", others);
  return News{text, news->finding};
}

void ToldSoFar::keep_up(const Symptom& symptom, Millis now) {
  if (symptom.told) {
    Finding told = symptom.finding;
    told.value = symptom.told;
    tell(told, now);
  }
  const auto known = channels_.find(where(symptom.finding));
  if (known == channels_.end()) return;
  Channel& channel = known->second;
  const std::int64_t harm = harm_of(symptom.finding);
  if (now - channel.last_as_bad >= better_for_good) channel.harm = std::min(channel.harm, harm);
  if (harm + symptom.step > channel.harm) channel.last_as_bad = now;
  channel.last_heard = now;
}

bool ToldSoFar::is_news(const Symptom& symptom) const {
  if (symptom.only_close) return false;
  const auto known = channels_.find(where(symptom.finding));
  return known == channels_.end() ||
         (symptom.step > 0 && harm_of(symptom.finding) >= known->second.harm + symptom.step);
}

void ToldSoFar::tell(const Finding& finding, Millis now) {
  const std::int64_t harm = harm_of(finding);
  Channel& channel = channels_.try_emplace(where(finding), Channel{harm, now, now}).first->second;
  channel.harm = std::max(channel.harm, harm);
}

}  // namespace packwatch::ground
