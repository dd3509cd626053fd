#include "common/pdf/headless_gui.h"

#include <QGuiApplication>

#include <string>

namespace packwatch {

void start_headless_gui() {
  if (QCoreApplication::instance()) return;
  static std::string name = "packwatch";
  static char* argument = name.data();
  static int count = 1;
  qputenv("QT_QPA_PLATFORM", "offscreen");
  qputenv("QT_QPA_PLATFORMTHEME", "");
  qputenv("QT_LOGGING_RULES", "default.warning=false");
  static const auto* const application = new QGuiApplication(count, &argument);
  Q_UNUSED(application)
}

}  // namespace packwatch
