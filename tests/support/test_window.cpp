#include "tests/support/test_window.h"

#include <QtTest/qtestkeyboard.h>
#include <QtTest/qtestmouse.h>
#include <QtWidgets/qtestsupport_widgets.h>

#include <QApplication>
#include <QLineEdit>

#include <utility>

#include "ground/fronts/window/widgets/text.h"

namespace packwatch::test {
namespace {

void start_qt() {
  static std::string name = "test";
  static char* argument = name.data();
  static int count = 1;
  if (!QApplication::instance()) new QApplication(count, &argument);  // Lasts until exit.
}

}  // namespace

TestWindow::TestWindow(Profile profile)
    : car(std::move(profile)), settings(scratch.path("station.ini").c_str(), QSettings::IniFormat) {
  start_qt();
  session = std::make_unique<ground::Session>(ground::Station::Options{log()}, [this] {
    return Moment{car.now(), car.now() + 1'800'000'000_s};
  });
  auto link = std::make_unique<ground::Link>();
  car.also_to = [this, radio = link.get()](Bytes frame) {
    if (!link_up) return;
    Q_EMIT radio->received({reinterpret_cast<const char*>(frame.data()), std::ssize(frame)});
  };
  std::vector<ground::NamedLink> links;
  links.push_back({"serial:/dev/ttyUSB0@57600", std::move(link)});
  session->listen_to(std::move(links));
  window = std::make_unique<ground::ui::MainWindow>(
      *session, settings, [this](Severity severity) { sounds.push_back(severity); });
  first_size = window->size();
  window->setWindowState(Qt::WindowNoState);
  window->resize(1366, 768);
  window->show();
  window->activateWindow();
  if (!QTest::qWaitForWindowActive(window.get())) throw std::runtime_error("no active window");
  run_for(3_s);
}

TestWindow::~TestWindow() = default;

void TestWindow::run_for(Millis duration) {
  car.run_for(duration);
  session->tick();
  QApplication::processEvents();
  // An event loop does this too, and processEvents does not.
  QApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
}

void TestWindow::settle() const {
  do QTest::qWait(5);
  while (window->busy());
}

QWidget* TestWindow::find(const QString& name) const {
  for (QWidget* widget : window->findChildren<QWidget*>(name)) {
    if (widget->isVisible()) return widget;
  }
  return nullptr;
}

QWidget& TestWindow::visible(const QString& name) const {
  if (!find(name))
    throw std::runtime_error("nothing on the screen is called " + name.toStdString());
  return *find(name);
}

bool TestWindow::shows(const QString& name) const { return find(name) != nullptr; }

void TestWindow::click(const QString& name) {
  QTest::mouseClick(&visible(name), Qt::LeftButton);
  run_for(snapshot_period);
}

void TestWindow::type(const QString& name, const QString& text) {
  QWidget* const field = &visible(name);
  field->setFocus();
  QTest::keyClick(field, Qt::Key_A, Qt::ControlModifier);
  QTest::keyClicks(field, text);
  QTest::keyClick(field, Qt::Key_Return);
  run_for(snapshot_period);
}

void TestWindow::press(Qt::Key key, Qt::KeyboardModifier modifier) {
  QTest::keyClick(window.get(), key, modifier);
  run_for(snapshot_period);
}

std::string TestWindow::text(const QString& name) const {
  return dynamic_cast<const ground::ui::Text&>(visible(name)).text().toStdString();
}

}  // namespace packwatch::test
