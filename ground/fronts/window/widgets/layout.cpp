#include "ground/fronts/window/widgets/layout.h"

#include <QBoxLayout>
#include <QSplitter>

namespace packwatch::ground::ui {
namespace {

QBoxLayout* box(QBoxLayout::Direction direction, QWidget* owner) {
  auto* layout = new QBoxLayout(direction, owner);
  layout->setContentsMargins({});
  layout->setSpacing(gap);
  return layout;
}

}  // namespace

QSplitter* split(const char* name, Qt::Orientation way, QWidget* first, QWidget* other, int share) {
  auto* splitter = new QSplitter(way);
  splitter->setObjectName(name);
  splitter->setHandleWidth(gap);
  splitter->setChildrenCollapsible(false);
  splitter->addWidget(first);
  splitter->addWidget(other);
  splitter->setSizes({share * 100, (100 - share) * 100});
  return splitter;
}

QBoxLayout* row(QWidget* owner) { return box(QBoxLayout::LeftToRight, owner); }
QBoxLayout* column(QWidget* owner) { return box(QBoxLayout::TopToBottom, owner); }

}  // namespace packwatch::ground::ui
