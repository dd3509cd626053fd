#pragma once

#include "ground/fronts/window/widgets/card.h"
#include "ground/review/charge_courses.h"
#include "ground/view/charge_view.h"

class QTreeWidget;

namespace packwatch::ground::ui {

class TrendPlot;

/// The log's charges, newest first. The newest is plotted, and the chosen one with it.
class ChargeHistory final : public Card {
 public:
  explicit ChargeHistory(const Station& station);

  Card* plot_card() { return plot_card_; }
  void show_charges(const std::vector<ChargeLine>& charges);

 private:
  const Station& station_;
  QTreeWidget* list_;
  Card* plot_card_;
  TrendPlot* plot_;
  ChargeCourses courses_;
};

}  // namespace packwatch::ground::ui
