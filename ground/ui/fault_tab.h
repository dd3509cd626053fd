#pragma once

#include <functional>
#include <string>

#include "ground/ui/tab.h"

class QPushButton;

namespace packwatch::ground {
class Session;
}

namespace packwatch::ground::ui {

class ChecklistView;
class SystemsStrip;
class TripView;

/// The latest trip, beside the checklist for clearing it.
class FaultTab final : public Tab {
 public:
  FaultTab(Session& session, const std::function<std::string()>& operator_name);
  void refresh() override;

 private:
  Session& session_;
  SystemsStrip* systems_;
  TripView* trip_;
  ChecklistView* checklist_;
  QPushButton* begin_;
};

}  // namespace packwatch::ground::ui
