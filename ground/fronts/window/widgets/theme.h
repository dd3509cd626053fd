#pragma once

#include <QColor>

#include "ground/wording/urgency.h"

namespace packwatch::ground::ui {

/// Greys for everything that is as it should be; colour only for what is not.
struct Theme {
  QColor window;
  QColor card;
  QColor control;
  QColor border;
  QColor text;
  QColor muted;
  QColor bar;
  QColor warning;  ///< This and the next are for text and lines.
  QColor fault;
  QColor warning_fill;
  QColor fault_fill;
  QColor stale_fill;

  /// The colour of text in that urgency.
  QColor ink(Urgency urgency) const;
};

enum class Look { dark, light };

/// Styles the whole application.
void apply(Look look);
/// For widgets that paint themselves.
const Theme& theme();

}  // namespace packwatch::ground::ui
