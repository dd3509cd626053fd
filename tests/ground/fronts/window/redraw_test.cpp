// The window draws no more than people can use, and is never late with what matters.
#include <gmock/gmock.h>

#include <QApplication>

#include "tests/support/test_window.h"

namespace packwatch::test {
namespace {

using testing::HasSubstr;

class Redraws : public testing::Test, public TestWindow, public QObject {
 protected:
  Redraws() {
    for (QWidget* const widget : window->findChildren<QWidget*>()) {
      if (widget->isVisible() && widget->accessibleName() == "Cells") cells = widget;
    }
    cells->installEventFilter(this);
  }

  bool eventFilter(QObject* /*watched*/, QEvent* event) override {
    paints += event->type() == QEvent::Paint ? 1 : 0;
    return false;
  }

  /// For three seconds, tick by tick.
  void drain_a_cell() {
    for (int tick = 0; tick < 30; ++tick) {
      car.world.cells[0].value = 3.6 - 0.002 * tick;
      run_for(snapshot_period);
    }
  }
  std::string caption() const { return cells->accessibleDescription().toStdString(); }

  QWidget* cells = nullptr;
  int paints = 0;
};

TEST_F(Redraws, ChangingCellsAreDrawnAFewTimesASecond) {
  drain_a_cell();
  EXPECT_GE(paints, 9);
  EXPECT_LE(paints, 12);
}

TEST_F(Redraws, TheCellsTurnStaleInTheSameTickAsThePack) {
  const ground::LivePack& pack = session->station().pack();
  for (int phase = 0; phase < 3; ++phase) {
    link_up = true;
    for (int tick = 0; tick < 10 + phase; ++tick) run_for(snapshot_period);
    link_up = false;
    while (pack.live(session->now())) run_for(snapshot_period);
    EXPECT_THAT(caption(), HasSubstr("NOT LIVE"));
  }
}

TEST_F(Redraws, AMinimisedWindowDrawsNothingStillSoundsAndComesBackFresh) {
  window->setWindowState(Qt::WindowMinimized);
  const std::string before = caption();
  drain_a_cell();
  car.world.sensors[7].value = 47;
  run_for(3_s);
  EXPECT_EQ(caption(), before);
  EXPECT_FALSE(sounds.empty());
  window->setWindowState(Qt::WindowNoState);
  EXPECT_THAT(caption(), HasSubstr("▼ 1: 3.54"));
}

}  // namespace
}  // namespace packwatch::test
