#pragma once

#include <vector>

#include "ground/ui/checklist_desk.h"
#include "ground/ui/parts.h"

class QScrollArea;

namespace packwatch::ground::ui {

class StepView;

/// A checklist's steps, with the station's objections and the outcome pinned below them.
class ChecklistView final : public Card {
 public:
  using Work = std::function<Objection(const ChecklistDesk::Act&)>;

  /// `work` carries out what someone asked for, and puts it in the log.
  ChecklistView(const QString& title, const Walkthrough& walkthrough, Work work,
                std::function<std::string()> operator_name);

  void refresh();
  void show_objection(const Objection& objection);

 private:
  void rebuild();

  const Walkthrough& walkthrough_;
  ChecklistDesk desk_;
  QScrollArea* scroll_;
  Text* objection_;
  Text* outcome_;
  std::string run_;
  std::vector<const Step*> steps_;
  const Step* current_ = nullptr;
  std::vector<StepView*> views_;
};

}  // namespace packwatch::ground::ui
