#pragma once

#include <vector>

#include "ground/fronts/window/checklist/checklist_desk.h"
#include "ground/fronts/window/widgets/layout.h"
#include "ground/fronts/window/widgets/text.h"
#include "ground/view/checklist_view.h"

class QGridLayout;
class QLineEdit;

namespace packwatch::ground::ui {

/// The driver's and the inspector's names, and a line for each thing to inspect.
class InspectionForm final : public QWidget {
 public:
  InspectionForm(const StepView& step, ChecklistDesk desk);
  void show_findings(const FindingsView& findings);

 private:
  struct Line {
    std::string item;
    Text* text;
    QLineEdit* note;
    QPushButton* good;
    QPushButton* bad;
    QLineEdit* reason;  ///< Shown by the first press of Withdraw.
  };

  void add_line(const std::string& item, QGridLayout& grid);
  Objection enter_names(Walkthrough& walkthrough) const;
  Objection report_good(Walkthrough& walkthrough, const Line& line) const;

  Objection press_bad(Walkthrough& walkthrough, const Line& line) const;

  std::string step_;
  ChecklistDesk desk_;
  QLineEdit* driver_;
  QLineEdit* inspector_;
  std::vector<Line> lines_;
};

}  // namespace packwatch::ground::ui
