#pragma once

#include "ground/plot/plot_style.h"

namespace packwatch::ground::ui {

/// The window's theme, for a plot with that many dots to a pixel.
PlotStyle themed_plot_style(double density);

}  // namespace packwatch::ground::ui
