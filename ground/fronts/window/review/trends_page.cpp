#include "ground/fronts/window/review/trends_page.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QHeaderView>
#include <QTableWidget>

#include "ground/fronts/window/widgets/theme.h"
#include "ground/view/review_view.h"

namespace packwatch::ground::ui {

TrendsPage::TrendsPage()
    : Card("Each cell from one log to the next. A dash: that run could not tell"),
      measure_(new QComboBox),
      table_(new QTableWidget) {
  measure_->setAccessibleName("Figure");
  for (const TrendColumn& measure : trend_columns) measure_->addItem(measure.title);
  connect(measure_, &QComboBox::currentIndexChanged, this, &TrendsPage::fill);
  table_->setObjectName("cell_trends");
  table_->setEditTriggers(QAbstractItemView::NoEditTriggers);
  table_->setFrameShape(QFrame::NoFrame);
  table_->setCornerButtonEnabled(false);
  table_->verticalHeader()->setDefaultSectionSize(22);
  header().addStretch();
  header().addWidget(measure_);
  body().addWidget(table_, 1);
}

void TrendsPage::show_logs(std::vector<LogHealth> logs) {
  logs_ = std::move(logs);
  fill();
}

void TrendsPage::fill() {
  const TrendColumn& measure = trend_columns.at(static_cast<std::size_t>(measure_->currentIndex()));
  table_->setRowCount(0);
  table_->setColumnCount(static_cast<int>(logs_.size()));
  int place = 0;
  for (const LogHealth& log : logs_) {
    const CellTrendsView view = cell_trends_view(log, measure);
    table_->setHorizontalHeaderItem(place, new QTableWidgetItem(qt(view.heading)));
    table_->setRowCount(std::max(table_->rowCount(), static_cast<int>(view.cells.size())));
    int number = 0;
    for (const Phrase& cell : view.cells) {
      auto* item = new QTableWidgetItem(qt(cell.text));
      item->setTextAlignment(Qt::AlignCenter);
      if (cell.urgency != Urgency::normal) item->setForeground(theme().ink(cell.urgency));
      table_->setVerticalHeaderItem(number,
                                    new QTableWidgetItem(QString("Cell %1").arg(number + 1)));
      table_->setItem(number++, place, item);
    }
    ++place;
  }
  table_->resizeColumnsToContents();
}

}  // namespace packwatch::ground::ui
