#pragma once

#include "ground/fronts/window/checklist/checklist_desk.h"
#include "ground/fronts/window/widgets/layout.h"
#include "ground/fronts/window/widgets/text.h"
#include "ground/view/checklist_view.h"

namespace packwatch::ground::ui {

class InspectionForm;

class StepWidget final : public QFrame {
 public:
  StepWidget(const StepView& step, const ChecklistDesk& desk);
  void show_step(const StepView& step);

 private:
  Text* mark_;
  Text* title_;
  Text* signature_;
  QPushButton* confirm_;
  Text* text_;
  Text* car_;
  InspectionForm* form_ = nullptr;
};

}  // namespace packwatch::ground::ui
