#pragma once

#include <array>
#include <functional>
#include <string>

#include "ground/ui/tab.h"

class QPushButton;

namespace packwatch::ground {
class Session;
}

namespace packwatch::ground::ui {

class ChannelChart;
class ChargeHistory;
class ChecklistView;
class FigureView;
class SystemsStrip;

/// The charge under way, the charges before it, and the two guided tests.
class ChargeTab final : public Tab {
 public:
  ChargeTab(Session& session, const std::function<std::string()>& operator_name);
  void refresh() override;

 private:
  QWidget* make_test(std::size_t which, const std::function<std::string()>& operator_name);

  Session& session_;
  std::array<FigureView*, 6> figures_{};
  SystemsStrip* charger_;
  ChannelChart* cells_;
  ChargeHistory* history_;
  std::array<ChecklistView*, 2> tests_{};
  std::array<QPushButton*, 2> test_buttons_{};
};

}  // namespace packwatch::ground::ui
