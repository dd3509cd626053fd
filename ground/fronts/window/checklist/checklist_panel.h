#pragma once

#include <vector>

#include "ground/fronts/window/checklist/checklist_desk.h"
#include "ground/fronts/window/widgets/card.h"
#include "ground/view/checklist_view.h"

class QScrollArea;

namespace packwatch::ground::ui {

class StepWidget;

/// A checklist's steps, with the station's objections and the outcome pinned below them.
class ChecklistPanel final : public Card {
 public:
  using Work = std::function<Objection(const ChecklistDesk::Act&)>;

  /// `work` carries out what someone asked for, and shows the checklist again.
  ChecklistPanel(const QString& title, Work work, std::function<std::string()> operator_name);

  void show_checklist(ChecklistView view);
  void show_objection(const Objection& objection);

 private:
  void rebuild(const ChecklistView& view);

  ChecklistDesk desk_;
  QScrollArea* scroll_;
  Text* objection_;
  Text* outcome_;

  ChecklistView shown_;
  std::vector<StepWidget*> steps_;
};

}  // namespace packwatch::ground::ui
