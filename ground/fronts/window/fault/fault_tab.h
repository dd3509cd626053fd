#pragma once

#include "ground/fronts/window/widgets/tab.h"
#include "ground/rules/clearing/clearing.h"

class QPushButton;

namespace packwatch::ground::ui {

class ChecklistPanel;
class SystemsStrip;
class TripPanel;

/// The latest trip, beside the checklist for clearing it.
class FaultTab final : public Tab {
 public:
  explicit FaultTab(const TabContext& context);
  void refresh() override;
  bool needs_someone() const override;

 private:
  Objection work(const std::function<Objection(Clearing&)>& act);

  Session& session_;
  SystemsStrip* systems_;
  TripPanel* trip_;
  ChecklistPanel* checklist_;
  QPushButton* begin_;
};

}  // namespace packwatch::ground::ui
