#include "ground/fronts/window/widgets/line_list.h"

#include <QRegularExpression>

#include "ground/fronts/window/widgets/text.h"
#include "ground/fronts/window/widgets/theme.h"

namespace packwatch::ground::ui {

LineList::LineList(std::string when_empty) : when_empty_(std::move(when_empty)) {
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

void LineList::show_lines(std::vector<Phrase> lines) {
  if (lines.empty()) lines.push_back({when_empty_, Urgency::idle});
  if (lines == shown_ && &theme() == shown_in_) return;
  shown_ = std::move(lines);
  shown_in_ = &theme();
  while (count() > std::ssize(shown_)) delete takeItem(count() - 1);
  while (count() < std::ssize(shown_)) addItem("");
  static const QRegularExpression before_unit{"(?<=\\d) (?=(°C|V|A)\\b)"};
  int index = 0;
  for (const Phrase& line : shown_) {
    QListWidgetItem& shown = *item(index++);
    const bool abnormal = line.urgency == Urgency::warning || line.urgency == Urgency::fault;
    shown.setText(qt(line.text).replace(before_unit, "\u00a0"));
    shown.setForeground(theme().ink(line.urgency));
    shown.setFont(sized(13, abnormal ? QFont::DemiBold : QFont::Normal));
  }
}

}  // namespace packwatch::ground::ui
