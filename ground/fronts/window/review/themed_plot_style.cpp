#include "ground/fronts/window/review/themed_plot_style.h"

#include "ground/fronts/window/widgets/theme.h"

namespace packwatch::ground::ui {

PlotStyle themed_plot_style(double density) {
  const Theme& colours = theme();
  const bool on_dark = colours.card.lightness() < 128;
  PlotStyle style{.density = density};
  if (!on_dark) return style;
  return {colours.card,    colours.text, colours.muted, colours.control.lighter(115),
          colours.warning, 0x58a6ffU,    colours.fault, density};
}

}  // namespace packwatch::ground::ui
