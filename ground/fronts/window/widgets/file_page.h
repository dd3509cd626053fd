#pragma once

#include <functional>

#include "ground/fronts/window/widgets/card.h"

class QFileDialog;

namespace packwatch::ground::ui {

/// A file chooser inside the window, since no dialog may cover live data.
class FilePage final : public Card {
 public:
  enum class Kind { open, open_several, save };
  struct Request {
    Kind kind = Kind::open;
    QString title;
    QString filter;
    QString start;  ///< A folder or, to save, the suggested file.
    std::function<void(const QStringList&)> chosen;
  };

  /// `done` is called on Cancel too, and before the request's own `chosen`.
  explicit FilePage(std::function<void()> done);

  void ask(const Request& request);

 private:
  std::function<void()> done_;
  QFileDialog* chooser_ = nullptr;
};

}  // namespace packwatch::ground::ui
