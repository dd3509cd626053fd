#pragma once

#include <QWidget>

#include <functional>
#include <string>

#include "ground/view/open_run.h"

class QComboBox;
class QDoubleSpinBox;

namespace packwatch::ground::ui {

class PlotPane;
class ReviewSide;
class Text;
class TimelinePane;

/// The timeline and the plots, with the findings and the cell view beside them.
class PlotsPage final : public QWidget {
 public:
  PlotsPage(OpenRun& run, std::function<bool(const std::string&)> add_note);

  /// These throw InputError.
  void show_view();
  void show_data();

 private:
  QWidget* make_comparison();
  void list_lanes();

  OpenRun& run_;
  TimelinePane* timeline_;
  PlotPane* plots_;
  ReviewSide* side_;
  QComboBox* add_lane_;
  QWidget* comparison_;
  Text* compared_name_;
  QDoubleSpinBox* shift_;
};

}  // namespace packwatch::ground::ui
