#include "ground/ui/line_list.h"

#include <QRegularExpression>

#include "ground/ui/parts.h"
#include "ground/ui/theme.h"

namespace packwatch::ground::ui {

LineList::LineList(QString when_empty) : when_empty_(std::move(when_empty)) {
  setWordWrap(true);
  setSpacing(2);
  setTextElideMode(Qt::ElideNone);
  setSelectionMode(NoSelection);
  setFocusPolicy(Qt::NoFocus);
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setVerticalScrollMode(ScrollPerPixel);
  setResizeMode(Adjust);
  setMinimumHeight(40);
}

void LineList::on_choice(const std::function<void(std::size_t)>& chosen) {
  setSpacing(4);
  setSelectionMode(SingleSelection);
  setFocusPolicy(Qt::StrongFocus);
  const auto choose = [this, chosen] {
    if (!selectedItems().isEmpty()) chosen(static_cast<std::size_t>(row(selectedItems()[0])));
  };
  connect(this, &QListWidget::itemSelectionChanged, this, choose);
  connect(this, &QListWidget::itemClicked, this, choose);
}

void LineList::show_lines(std::vector<Line> lines) {
  if (lines.empty()) lines.push_back({when_empty_, Tone::idle});
  while (count() > std::ssize(lines)) delete takeItem(count() - 1);
  while (count() < std::ssize(lines)) addItem("");
  static const QRegularExpression before_unit{"(?<=\\d) (?=(°C|V|A)\\b)"};
  int index = 0;
  for (const Line& line : lines) {
    QListWidgetItem& shown = *item(index++);
    const bool abnormal = line.tone == Tone::warning || line.tone == Tone::fault;
    shown.setText(QString{line.text}.replace(before_unit, "\u00a0"));
    shown.setForeground(theme().ink(line.tone));
    shown.setFont(sized(13, abnormal ? QFont::DemiBold : QFont::Normal));
  }
}

}  // namespace packwatch::ground::ui
