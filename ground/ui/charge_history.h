#pragma once

#include <map>

#include "ground/pack/charge_record.h"
#include "ground/pack/trend.h"
#include "ground/ui/parts.h"

class QTreeWidget;

namespace packwatch::ground {
class Station;
}

namespace packwatch::ground::ui {

class TrendPlot;

/// The log's charges, newest first. The newest is plotted, and the chosen one with it.
class ChargeHistory final : public Card {
 public:
  explicit ChargeHistory(const Station& station);

  Card* plot_card() { return plot_card_; }
  void refresh();

 private:
  /// A charge's course from its start, as far as it has been read from the log.
  struct Course {
    Trend trend{Millis{INT32_MAX}};
    Millis read_to{-1};
  };

  const Trend& course_of(const ChargeRecord& charge);

  const Station& station_;
  QTreeWidget* list_;
  Card* plot_card_;
  TrendPlot* plot_;
  std::map<Millis, Course> courses_;
};

}  // namespace packwatch::ground::ui
