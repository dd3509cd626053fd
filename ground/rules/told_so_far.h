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
  struct News {
    std::string text;
    Finding about;
  };

  /// Whatever it returns counts as told. `now` must stand still while nothing is heard.
  std::optional<News> news_in(const Condition& condition, Millis now);

  /// Whether it has been gone for so long that there is nothing to remember.
  bool is_over(Millis now) const;

 private:
  struct Channel {
    std::int64_t harm = 0;  ///< The worst that has been told.
    Millis last_heard;
    Millis last_as_bad;
    int occasion = 0;
    std::size_t returns = 0;  ///< Each makes it wait longer before another is news.
    bool is_back = false;     ///< It has returned, and that has not been told.
  };

  void keep_up(const Symptom& symptom, Millis now);
  bool is_news(const Symptom& symptom) const;
  void tell(const Symptom& symptom, std::int64_t harm, Millis now);

  bool told_ = false;
  Millis last_heard_;
  std::map<std::pair<Place, std::uint16_t>, Channel> channels_;
};

}  // namespace packwatch::ground
