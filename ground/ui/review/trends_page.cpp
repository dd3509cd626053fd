#include "ground/ui/review/trends_page.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QFileInfo>
#include <QHeaderView>
#include <QTableWidget>

#include "ground/ui/theme.h"

namespace packwatch::ground::ui {

TrendsPage::TrendsPage()
    : Card("Each cell from one log to the next. A dash: that run could not tell"),
      figure_(new QComboBox),
      table_(new QTableWidget) {
  figure_->setAccessibleName("Figure");
  for (const TrendFigure& figure : trend_figures) figure_->addItem(figure.title);
  connect(figure_, &QComboBox::currentIndexChanged, this, &TrendsPage::fill);
  table_->setObjectName("cell_trends");
  table_->setEditTriggers(QAbstractItemView::NoEditTriggers);
  table_->setFrameShape(QFrame::NoFrame);
  table_->setCornerButtonEnabled(false);
  table_->verticalHeader()->setDefaultSectionSize(22);
  header().addStretch();
  header().addWidget(figure_);
  body().addWidget(table_, 1);
}

void TrendsPage::show_logs(std::vector<LogHealth> logs) {
  logs_ = std::move(logs);
  fill();
}

void TrendsPage::fill() {
  const TrendFigure& figure = trend_figures.at(static_cast<std::size_t>(figure_->currentIndex()));
  table_->setRowCount(0);
  table_->setColumnCount(static_cast<int>(logs_.size()));
  int place = 0;
  for (const LogHealth& log : logs_) {
    table_->setHorizontalHeaderItem(
        place, new QTableWidgetItem(QFileInfo{qt(log.path)}.fileName() + "\n" + qt(log.day) +
                                    (log.damage.empty() ? "" : "\nDamaged: read in part")));
    table_->setRowCount(std::max(table_->rowCount(), static_cast<int>(log.cells.size())));
    int number = 0;
    for (const CellHealth& cell : log.cells) {
      const bool worrying = figure.worries(cell);
      auto* item = new QTableWidgetItem((worrying ? "▲ " : "") + qt(figure.text(cell)));
      item->setTextAlignment(Qt::AlignCenter);
      if (worrying) item->setForeground(theme().warning);
      table_->setVerticalHeaderItem(number,
                                    new QTableWidgetItem(QString("Cell %1").arg(number + 1)));
      table_->setItem(number++, place, item);
    }
    ++place;
  }
  table_->resizeColumnsToContents();
}

}  // namespace packwatch::ground::ui
