#pragma once

#include <vector>

#include "ground/fronts/window/widgets/card.h"
#include "ground/review/cell_trends.h"

class QComboBox;
class QTableWidget;

namespace packwatch::ground::ui {

/// One figure of health for each cell, with a column for each log.
class TrendsPage final : public Card {
 public:
  TrendsPage();

  void show_logs(std::vector<LogHealth> logs);

 private:
  void fill();

  std::vector<LogHealth> logs_;
  QComboBox* measure_;
  QTableWidget* table_;
};

}  // namespace packwatch::ground::ui
