#include "ground/fronts/window/widgets/theme.h"

#include <QApplication>
#include <QFont>
#include <QPalette>

namespace packwatch::ground::ui {
namespace {

const Theme dark{.window = 0x101316U,
                 .card = 0x1a1e23U,
                 .control = 0x2a3038U,
                 .border = 0x39414bU,
                 .text = 0xf0f3f6U,
                 .muted = 0xa3adb9U,
                 .bar = 0x4a5563U,
                 .warning = 0xffc043U,
                 .fault = 0xff7b72U,
                 .warning_fill = 0xffc043U,
                 .fault_fill = 0xc4161cU,
                 .stale_fill = 0x5a4694U};

/// For sunlight: black on white, and firm edges.
const Theme light{.window = 0xeceef1U,
                  .card = 0xffffffU,
                  .control = 0xf4f5f7U,
                  .border = 0x7c858fU,
                  .text = 0x000000U,
                  .muted = 0x3c444dU,
                  .bar = 0xc3cad3U,
                  .warning = 0x8a4b00U,
                  .fault = 0xb3000cU,
                  .warning_fill = 0xffc043U,
                  .fault_fill = 0xc4161cU,
                  .stale_fill = 0x5a4694U};

constexpr const char* style_sheet = R"css(
#card { background: @card; border: 1px solid @border; border-radius: 6px; }
#card QScrollArea, #card QScrollArea > * > QWidget, QListWidget { background: transparent; border: 0; }
QLabel[urgency="idle"], QLabel[urgency="stale"], QLabel[role="caption"], QStatusBar QLabel { color: @muted; }
QLabel[urgency="warning"] { color: @warning; }
QLabel[urgency="fault"] { color: @fault; }
QLabel[role="notice"] { background: @control; color: @text; border-radius: 4px; padding: 7px 10px; }
QLabel[role="notice"][urgency="warning"] { background: @amber; color: black; }
QLabel[role="notice"][urgency="fault"] { background: @red; color: white; }
#step { border: 1px solid transparent; border-radius: 5px; }
#step[urgency="normal"] { border: 1px solid @text; }
#banner { background: @card; border: 1px solid @border; border-radius: 6px; }
#banner[urgency="warning"] { background: @amber; border-color: @amber; }
#banner[urgency="fault"] { background: @red; border-color: @red; }
#banner[urgency="stale"] { background: @violet; border-color: @violet; }
#banner QLabel[urgency="warning"] { color: black; }
#banner QLabel[urgency="fault"], #banner QLabel[urgency="stale"] { color: white; }
QPushButton { background: @control; color: @text; border: 1px solid @border; border-radius: 4px; padding: 4px 12px; }
QPushButton:hover, QPushButton:focus, QLineEdit:focus { border-color: @text; }
QPushButton:disabled { color: @border; background: transparent; }
QPushButton[role="primary"]:enabled, QPushButton:checked { background: @text; color: @card; }
QPushButton[role="primary"]:focus { border-color: @card; }
QPushButton[role="danger"]:checked { background: @red; color: white; }
QLineEdit { background: @window; color: @text; border: 1px solid @border; border-radius: 4px; padding: 3px 5px; }
QTabBar::tab { color: @muted; padding: 5px 18px; border-bottom: 3px solid transparent; }
QTabBar::tab:selected { color: @text; border-bottom-color: @text; }
QTreeWidget, QTableWidget { background: transparent; }
QListWidget::item:selected { background: @control; color: @text; }
QProgressBar { background: @control; border: 0; }
QProgressBar::chunk { background: @text; }
QPushButton::menu-indicator { subcontrol-position: right center; right: 2px; }
QTreeWidget::item { padding: 4px 3px; }
QFileDialog #sidebar { min-width: 150px; }
QTreeWidget::item:selected { background: @control; color: @text; }
QHeaderView::section { background: @card; color: @muted; border: 0; padding: 3px 5px; }
QSplitter::handle { background: transparent; }
QStatusBar::item { border: 0; }
)css";

QPalette palette_of(const Theme& colours) {
  QPalette palette{colours.control, colours.window};
  for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText,
                          QPalette::ToolTipText, QPalette::Highlight}) {
    palette.setColor(role, colours.text);
  }
  for (const auto role : {QPalette::Base, QPalette::ToolTipBase, QPalette::HighlightedText}) {
    palette.setColor(role, colours.card);
  }
  palette.setColor(QPalette::PlaceholderText, colours.muted);
  return palette;
}

}  // namespace

QColor Theme::ink(Urgency urgency) const {
  switch (urgency) {
    case Urgency::normal: return text;
    case Urgency::warning: return warning;
    case Urgency::fault: return fault;
    default: return muted;
  }
}

void apply(Look look) {
  const Theme& colours = look == Look::dark ? dark : light;
  QString sheet = style_sheet;
  for (const auto& [name, colour] : {std::pair{"@window", colours.window},
                                     {"@card", colours.card},
                                     {"@control", colours.control},
                                     {"@border", colours.border},
                                     {"@text", colours.text},
                                     {"@muted", colours.muted},
                                     {"@warning", colours.warning},
                                     {"@fault", colours.fault},
                                     {"@amber", colours.warning_fill},
                                     {"@red", colours.fault_fill},
                                     {"@violet", colours.stale_fill}}) {
    sheet.replace(name, colour.name());
  }
  if (qApp->styleSheet().isEmpty()) {
    QFont font{QStringList{"Inter", "DejaVu Sans"}};
    font.setPixelSize(13);
    QApplication::setStyle("Fusion");
    QApplication::setFont(font);
  }
  QApplication::setPalette(palette_of(colours));
  qApp->setStyleSheet(sheet);
}

const Theme& theme() { return QApplication::palette().window() == light.window ? light : dark; }

}  // namespace packwatch::ground::ui
