#pragma once

#include <QWidget>

#include <functional>
#include <string>
#include <vector>

#include "ground/view/open_run.h"

class QLineEdit;
class QTabWidget;

namespace packwatch::ground::ui {

class Card;
class ChannelChart;
class LineList;

/// Beside the plots: the pack at the cursor, the findings, and the notes.
class ReviewSide final : public QWidget {
 public:
  /// `add_note` says whether the note was kept.
  ReviewSide(OpenRun& run, std::function<bool(const std::string&)> add_note);

  /// These throw InputError.
  void show_cursor();
  void show_lists();

 private:
  OpenRun& run_;
  Card* at_cursor_;
  ChannelChart* cells_;
  ChannelChart* sensors_;
  QTabWidget* lists_;
  LineList* findings_;
  LineList* notes_;
  QLineEdit* note_;
  std::vector<Millis> note_times_;
};

}  // namespace packwatch::ground::ui
