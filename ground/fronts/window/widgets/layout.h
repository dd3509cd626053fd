#pragma once

#include <QtCore/qnamespace.h>

class QBoxLayout;
class QSplitter;
class QWidget;

namespace packwatch::ground::ui {

inline constexpr int gap = 8;

/// `first` starts with `share` per cent. The window remembers the division by `name`.
QSplitter* split(const char* name, Qt::Orientation way, QWidget* first, QWidget* other, int share);

/// A layout with no margins and the usual gap.
QBoxLayout* row(QWidget* owner = nullptr);
QBoxLayout* column(QWidget* owner = nullptr);

}  // namespace packwatch::ground::ui
