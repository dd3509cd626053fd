#pragma once

#include <QElapsedTimer>
#include <QTimer>
#include <QWidget>

#include <memory>

#include "ground/review/replay.h"
#include "ground/view/open_run.h"

class QComboBox;
class QPushButton;
class QSlider;

namespace packwatch::ground::ui {

class ChecklistPanel;
class LivePage;
class Text;
class TripPanel;

/// Plays the log through the Live and Fault views, from the cursor, which follows.
class ReplayPage final : public QWidget {
 public:
  ReplayPage(OpenRun& run, const Checklist& checklist);

 private:
  void showEvent(QShowEvent* event) override;
  void hideEvent(QHideEvent* event) override;
  QLayout* make_controls();
  void set_playing(bool playing);
  double speed() const;
  bool at_the_end() const;
  void step();
  void go_to(Millis time);

  OpenRun& run_;
  std::shared_ptr<History> history_;
  Replay replay_;
  QTimer ticker_;
  QElapsedTimer since_step_;
  double exact_s_ = 0;  ///< A slow replay moves by less than a millisecond in a step.
  Text* when_;
  QPushButton* play_;
  QComboBox* speed_;
  QSlider* position_;
  LivePage* live_;
  TripPanel* trip_;
  ChecklistPanel* checklist_;
};

}  // namespace packwatch::ground::ui
