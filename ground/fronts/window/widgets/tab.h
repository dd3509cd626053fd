#pragma once

#include <QWidget>

#include <functional>
#include <string>

class QSettings;

namespace packwatch::ground {
class Session;
}

namespace packwatch::ground::ui {

/// What every tab may work with.
struct TabContext {
  Session& session;
  QSettings& settings;
  std::function<std::string()> operator_name;
};

/// One page of the window. Only the page in view is refreshed.
class Tab : public QWidget {
 public:
  virtual void refresh() = 0;
  /// Marks the tab, also while another is in view.
  virtual bool needs_someone() const { return false; }
};

}  // namespace packwatch::ground::ui
