#include "ground/fronts/window/charts/tile_widget.h"

#include <QBoxLayout>

#include "ground/view/tile.h"

namespace packwatch::ground::ui {

TileWidget::TileWidget(Style style)
    : Card(""),
      value_(new Text(Text::Fit::elided, sized(style == Style::tile ? 30 : 22, QFont::DemiBold))),
      note_(new Text(Text::Fit::elided)) {
  setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  body().setSpacing(0);
  body().addWidget(value_);
  body().addWidget(note_);
  if (style == Style::tile) return;
  setObjectName("");
  body().setContentsMargins({});
}

void TileWidget::show_tile(const Tile& tile) {
  title().setText(qt(tile.name));
  value_->setAccessibleName(qt(tile.name));
  value_->say(qt(tile.value), tile.urgency);
  note_->say(qt(tile.note), tile.note_urgency());
}

}  // namespace packwatch::ground::ui
