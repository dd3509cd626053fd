#pragma once

#include "ground/ui/checklist_desk.h"
#include "ground/ui/parts.h"

namespace packwatch::ground::ui {

class InspectionForm;

/// One step: who did it and when or, while it is the current one, what to do and what the car says.
class StepView final : public QFrame {
 public:
  StepView(const Step& step, int number, const ChecklistDesk& desk);
  void refresh(const Walkthrough& walkthrough);

 private:
  const Step& step_;
  int number_;
  Text* mark_;
  Text* title_;
  Text* signature_;
  QPushButton* confirm_;
  Text* text_;
  Text* car_;
  InspectionForm* form_ = nullptr;
};

}  // namespace packwatch::ground::ui
