#pragma once

#include "ground/ui/parts.h"

namespace packwatch::ground {
class Session;
}

namespace packwatch::ground::ui {

/// Answers "is the pack all right?" from across the car, above every tab.
class Banner final : public QFrame {
  Q_OBJECT

 public:
  Banner();
  void refresh(const Session& session);

 Q_SIGNALS:
  void acknowledged();

 private:
  void paintEvent(QPaintEvent* event) override;

  Tone tone_ = Tone::idle;
  Text* symbol_;
  Text* title_;
  Text* detail_;
  Text* age_;
  Text* car_;
  QPushButton* acknowledge_;
};

}  // namespace packwatch::ground::ui
