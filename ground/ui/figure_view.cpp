#include "ground/ui/figure_view.h"

#include <QBoxLayout>

#include "ground/pack/figures.h"

namespace packwatch::ground::ui {

FigureView::FigureView(Style style)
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

void FigureView::show_figure(const Figure& figure) {
  title().setText(qt(figure.name));
  value_->setAccessibleName(qt(figure.name));
  value_->say(qt(figure.value), figure.tone);
  note_->say(qt(figure.note), figure.tone == Tone::normal ? Tone::idle : figure.tone);
}

}  // namespace packwatch::ground::ui
