#pragma once

#include "ground/fronts/window/widgets/tab.h"

class QLineEdit;
class QPushButton;
class QStackedWidget;

namespace packwatch::ground {
class InspectionRule;
}

namespace packwatch::ground::ui {

class FilePage;
class LineList;
class Text;

/// Inspection day: one test at a time, in type that reads from beside the car.
class InspectTab final : public Tab {
 public:
  explicit InspectTab(const TabContext& context);

  void refresh() override;

 private:
  QWidget* make_list();
  QWidget* make_stage();

  void attempt(const std::function<std::string()>& act);
  void choose_profile();
  void save_sheets();

  Session& session_;
  std::function<std::string()> operator_name_;
  InspectionRule& day_;

  QStackedWidget* pages_;
  FilePage* files_;
  LineList* list_;
  Text* identity_;
  Text* title_;
  Text* procedure_;
  Text* channel_;
  Text* value_;
  Text* tripped_;
  QLineEdit* meter_;
  Text* told_;
};

}  // namespace packwatch::ground::ui
