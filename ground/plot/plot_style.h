#pragma once

#include <QColor>
#include <QFont>

namespace packwatch::ground {

/// As it stands, this suits paper.
struct PlotStyle {
  QColor paper = Qt::white;
  QColor text = Qt::black;
  QColor muted = 0x3c444dU;
  QColor faint = 0xd9dde3U;
  QColor picked = 0xc25e00U;
  QColor compared = 0x1565c0U;
  QColor fault = 0xb3000cU;
  double density = 3;  ///< Dots in each pixel of the layout.
};

inline QFont plot_font(QFont::Weight weight = QFont::Normal) {
  QFont font{QStringList{"Inter", "DejaVu Sans"}};
  font.setPixelSize(11);
  font.setWeight(weight);
  font.setStyleStrategy(QFont::PreferNoShaping);
  return font;
}

}  // namespace packwatch::ground
