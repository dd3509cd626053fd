#pragma once

#include <array>

#include "ground/fronts/window/widgets/tab.h"

class QPushButton;

namespace packwatch::ground::ui {

class ChannelChart;
class ChargeHistory;
class ChecklistPanel;
class TileWidget;
class SystemsStrip;

/// The charge under way, the charges before it, and the two guided tests.
class ChargeTab final : public Tab {
 public:
  explicit ChargeTab(const TabContext& context);
  void refresh() override;

 private:
  QWidget* make_test(std::size_t which, const std::function<std::string()>& operator_name);

  Session& session_;
  std::array<TileWidget*, 6> tiles_{};
  SystemsStrip* charger_;
  ChannelChart* cells_;
  ChargeHistory* history_;
  std::array<ChecklistPanel*, 2> tests_{};
  std::array<QPushButton*, 2> test_buttons_{};
};

}  // namespace packwatch::ground::ui
