#pragma once

#include <QPushButton>

#include "ground/fronts/window/widgets/text.h"
#include "ground/view/button_view.h"

namespace packwatch::ground::ui {

inline void show_button(QPushButton& button, const ButtonView& view) {
  button.setText(qt(view.label));
  button.setHidden(view.label.empty());
  button.setEnabled(view.enabled);
  button.setChecked(view.pressed);
}

}  // namespace packwatch::ground::ui
