#pragma once

#include <QSettings>

#include <memory>

#include "ground/fronts/window/main_window.h"
#include "ground/session/session.h"
#include "tests/support/scratch.h"
#include "tests/support/test_car.h"

namespace packwatch::test {

/// The real window on a simulated car, worked by mouse and keyboard in simulated time. Widgets are
/// found by their object names, and one that is missing or hidden is an error.
class TestWindow {
 public:
  explicit TestWindow(Profile profile = load_profile("solar"));
  ~TestWindow();

  void run_for(Millis duration);
  void click(const QString& name);
  /// Replaces the field's text, and presses Return.
  void type(const QString& name, const QString& text);
  void press(Qt::Key key, Qt::KeyboardModifier modifier = Qt::NoModifier);
  /// Waits for the window's long work.
  void settle() const;
  QWidget& visible(const QString& name) const;
  bool shows(const QString& name) const;
  std::string text(const QString& name) const;
  std::string log() const { return scratch.path("run.db"); }

  Scratch scratch;
  TestCar car;
  bool link_up = true;
  QSize first_size;  ///< What the window chose for itself, before it was given a laptop's size.
  std::vector<Severity> sounds;
  std::unique_ptr<ground::Session> session;
  QSettings settings;
  std::unique_ptr<ground::ui::MainWindow> window;

 private:
  QWidget* find(const QString& name) const;
};

}  // namespace packwatch::test
