#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <utility>

#include "ground/rules/condition.h"

namespace packwatch::ground {

/// What the alarms of one condition have told the crew, and so what would be news. It never asks
/// who has acknowledged, so a recorder with nobody at it raises what the window does.
class ToldSoFar {
 public:
  /// A condition or a channel must stay away this long to count as gone, so that noise raises one
  /// alarm.
  static constexpr Millis settle_time = 5_s;

  struct News {
    std::string text;
    Finding about;
  };

  /// Whatever it returns counts as told. `now` must stand still while nothing is heard.
  std::optional<News> news_in(const Condition& condition, Millis now);

  bool is_over(Millis now) const { return now - last_heard_ >= settle_time; }

 private:
  struct Channel {
    std::int64_t harm = 0;  ///< The worst that has been told.
    Millis last_heard;
    Millis last_as_bad;
  };

  void keep_up(const Symptom& symptom, Millis now);
  bool is_news(const Symptom& symptom) const;
  void tell(const Finding& finding, Millis now);

  bool told_ = false;
  Millis last_heard_;
  std::map<std::pair<Place, std::uint16_t>, Channel> channels_;
};

}  // namespace packwatch::ground
