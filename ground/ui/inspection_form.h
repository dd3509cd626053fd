#pragma once

#include <vector>

#include "ground/ui/checklist_desk.h"
#include "ground/ui/parts.h"

class QGridLayout;
class QLineEdit;

namespace packwatch::ground::ui {

/// The driver's and the inspector's names, and a line for each thing to inspect.
class InspectionForm final : public QWidget {
 public:
  InspectionForm(const Step& step, ChecklistDesk desk);
  void refresh(const Walkthrough& walkthrough);

 private:
  struct Line {
    const Item* item;
    Text* text;
    QLineEdit* note;
    QPushButton* good;
    QPushButton* bad;
  };

  void add_line(const Item& item, QGridLayout& grid);
  Objection enter_names(Walkthrough& walkthrough) const;
  Objection report_good(Walkthrough& walkthrough, const Line& line) const;
  Objection toggle_bad(Walkthrough& walkthrough, const Line& line) const;

  const Step& step_;
  ChecklistDesk desk_;
  QLineEdit* driver_;
  QLineEdit* inspector_;
  std::vector<Line> lines_;
};

}  // namespace packwatch::ground::ui
