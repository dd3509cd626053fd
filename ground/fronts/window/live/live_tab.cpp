#include "ground/fronts/window/live/live_tab.h"

#include <QBoxLayout>

#include "ground/fronts/window/live/live_page.h"
#include "ground/fronts/window/widgets/layout.h"
#include "ground/session/session.h"

namespace packwatch::ground::ui {

LiveTab::LiveTab(const TabContext& context) : session_(context.session), page_(new LivePage(1_s)) {
  column(this)->addWidget(page_);
}

void LiveTab::refresh() { page_->show_pack(conclusions_of(session_.station(), session_.now())); }

}  // namespace packwatch::ground::ui
