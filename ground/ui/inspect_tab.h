#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ground/inspection/inspection_day.h"
#include "ground/ui/tab.h"

class QLineEdit;
class QPushButton;
class QStackedWidget;

namespace packwatch::ground {
class Session;
}

namespace packwatch::ground::ui {

class FilePage;
class LineList;
class Text;

/// Inspection day: one test at a time, in type that reads from beside the car.
class InspectTab final : public Tab {
 public:
  InspectTab(Session& session, std::function<std::string()> operator_name);

  void refresh() override;

 private:
  QWidget* make_list();
  QWidget* make_stage();
  void follow_the_car();
  void list_tests();
  void show_test(const TripTest& test);
  /// The latest trip, if it is of the chosen test.
  const Trip* trip_in_hand() const;
  void attempt(const std::function<std::string()>& act);
  std::string record();
  std::string seal();
  void choose_profile();
  void save_sheets();

  Session& session_;
  std::function<std::string()> operator_name_;
  std::optional<std::uint64_t> digest_;
  std::optional<Profile> profile_;
  std::vector<TripTest> tests_;
  std::vector<InspectionRecord> records_;
  std::size_t chosen_ = 0;
  std::string last_trip_;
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
