#pragma once

#include <QWidget>

namespace packwatch::ground::ui {

/// One page of the window. Only the page in view is refreshed.
class Tab : public QWidget {
 public:
  virtual void refresh() = 0;
};

}  // namespace packwatch::ground::ui
