#pragma once

#include <functional>

#include "ground/fronts/window/widgets/layout.h"
#include "ground/fronts/window/widgets/text.h"
#include "ground/view/banner_view.h"

namespace packwatch::ground::ui {

/// Answers "is the pack all right?" from across the car, above every tab.
class Banner final : public QFrame {
 public:
  explicit Banner(const std::function<void()>& acknowledge);
  void show_banner(const BannerView& view);

 private:
  void paintEvent(QPaintEvent* event) override;

  Urgency urgency_ = Urgency::idle;
  Text* symbol_;
  Text* title_;
  Text* detail_;
  Text* advice_;
  Text* age_;
  Text* car_;
  QPushButton* acknowledge_;
};

}  // namespace packwatch::ground::ui
