#include "ground/fronts/window/main_window.h"

#include <QBoxLayout>
#include <QCoreApplication>
#include <QDropEvent>
#include <QLineEdit>
#include <QMimeData>
#include <QPushButton>
#include <QScreen>
#include <QSettings>
#include <QShortcut>
#include <QSplitter>
#include <QStackedWidget>
#include <QStatusBar>
#include <QTabBar>

#include <utility>

#include "ground/fronts/window/banner.h"
#include "ground/fronts/window/charge/charge_tab.h"
#include "ground/fronts/window/fault/fault_tab.h"
#include "ground/fronts/window/inspect/inspect_tab.h"
#include "ground/fronts/window/link_bar.h"
#include "ground/fronts/window/live/live_tab.h"
#include "ground/fronts/window/review/review_tab.h"
#include "ground/fronts/window/welcome/welcome_tab.h"
#include "ground/fronts/window/widgets/user_files.h"
#include "ground/session/session.h"
#include "ground/view/status_view.h"

namespace packwatch::ground::ui {

MainWindow::MainWindow(Session& session, QSettings& settings, Sound sound)
    : session_(session), settings_(settings), sound_(std::move(sound)) {
  look_ = settings.value("theme") == "light" ? Look::light : Look::dark;
  apply(look_);  // First, so that every widget starts from the right font.
  setWindowTitle("Packwatch");

  auto* centre = new QWidget;
  setCentralWidget(centre);
  QBoxLayout* layout = column(centre);
  layout->setContentsMargins(gap, gap, gap, 0);
  layout->setSpacing(6);
  layout->addWidget(banner_ = new Banner([this] { acknowledge(); }));
  layout->addLayout(make_controls());
  layout->addWidget(complaint_ = notice());
  layout->addWidget(tabs_ = new QStackedWidget, 1);
  complaint_->setObjectName("complaint");
  const TabContext context{session, settings, [this] { return operator_->text().toStdString(); }};
  add_tab("Live", new LiveTab(context));
  add_tab("Fault", new FaultTab(context));
  add_tab("Charge", new ChargeTab(context));
  add_tab("Review", review_ = new ReviewTab(context));
  add_tab("Inspect", new InspectTab(context));
  tabs_->addWidget(
      welcome_ = new WelcomeTab({[this] {
                                   wants_demo_ = true;
                                   close();
                                 },
                                 [this] { link_->offer_links(); }, [this] { choose_log(); }}));
  setAcceptDrops(true);

  statusBar()->setSizeGripEnabled(false);
  statusBar()->setContentsMargins(gap, 0, gap, 0);
  statusBar()->addWidget(log_status_ = new Text(Text::Fit::elided, sized(12)), 1);
  statusBar()->addWidget(link_status_ = new Text(Text::Fit::elided, sized(12)));
  link_status_->setObjectName("link_status");
  log_status_->setObjectName("log_status");

  add_shortcut("F9", [this] { acknowledge(); });
  add_shortcut("F11", [this] { setWindowState(windowState() ^ Qt::WindowFullScreen); });
  add_shortcut("Ctrl+T", [this] { look_button_->click(); });
  add_shortcut("Ctrl+L", [this] { link_->setFocus(Qt::ShortcutFocusReason); });
  add_shortcut("Ctrl+O", [this] { choose_log(); });
  add_shortcut("Ctrl+Q", [this] { close(); });
  connect(&session, &Session::changed, this, &MainWindow::follow_session);
  connect(tab_bar_, &QTabBar::currentChanged, this, &MainWindow::refresh);

  QCoreApplication::instance()->installEventFilter(this);

  restore_layout();
  tabs_->setFocus();
  set_look(look_);
}

MainWindow::~MainWindow() {
  // A field that loses the focus reports what was typed in it, which needs the rest of the window.
  if (QWidget* const focused = focusWidget()) focused->clearFocus();
  save_layout();
}

QLayout* MainWindow::make_controls() {
  tab_bar_ = new QTabBar;
  tab_bar_->setDrawBase(false);
  tab_bar_->setFont(sized(15, QFont::DemiBold));
  tab_bar_->setUsesScrollButtons(false);

  link_ = new LinkBar(session_, settings_, [this](const QString& words) { complain(words); });

  operator_ = new QLineEdit(settings_.value("operator", account_name()).toString());
  operator_->setObjectName("operator");
  operator_->setAccessibleName("Operator");
  operator_->setPlaceholderText("Your name");
  operator_->setFixedWidth(140);
  connect(operator_, &QLineEdit::textEdited, this,
          [this](const QString& name) { settings_.setValue("operator", name); });

  look_button_ = button("", "theme");
  look_button_->setToolTip("Ctrl+T");
  connect(look_button_, &QPushButton::clicked, this,
          [this] { set_look(look_ == Look::dark ? Look::light : Look::dark); });

  QBoxLayout* controls = row();
  controls->addWidget(tab_bar_);
  controls->addStretch();
  controls->addWidget(link_);
  controls->addSpacing(gap);
  controls->addWidget(caption("Operator"));
  controls->addWidget(operator_);
  controls->addWidget(look_button_);
  return controls;
}

void MainWindow::add_tab(const QString& name, Tab* tab) {
  const int index = tabs_->addWidget(tab);
  const QString key = QString("F%1").arg(index + 1);
  tab_bar_->addTab(name);
  tab_bar_->setTabData(index, name);
  tab_bar_->setTabToolTip(index, key);
  add_shortcut(qPrintable(key), [this, index] { tab_bar_->setCurrentIndex(index); });
}

void MainWindow::add_shortcut(const char* keys, const std::function<void()>& action) {
  connect(new QShortcut(QKeySequence{keys}, this), &QShortcut::activated, this, action);
}

void MainWindow::restore_layout() {
  const QSize wanted{1366, 768};
  const QSize title_bar{0, 40};  // The desktop adds it, and does not say how much until later.
  resize(wanted.boundedTo(screen()->availableSize() - title_bar));
  if (size() != wanted) setWindowState(Qt::WindowMaximized);
  restoreGeometry(settings_.value("layout/window").toByteArray());
  for (QSplitter* splitter : findChildren<QSplitter*>()) {
    splitter->restoreState(settings_.value("layout/" + splitter->objectName()).toByteArray());
  }
}

void MainWindow::save_layout() {
  settings_.setValue("layout/window", saveGeometry());
  for (const QSplitter* splitter : findChildren<QSplitter*>()) {
    settings_.setValue("layout/" + splitter->objectName(), splitter->saveState());
  }
}

void MainWindow::show_tab(Tab* tab) { tab_bar_->setCurrentIndex(tabs_->indexOf(tab)); }

void MainWindow::review(const QString& path) {
  review_->open(path);
  show_tab(review_);
}

void MainWindow::choose_log() {
  show_tab(review_);
  review_->choose_log();
}

bool MainWindow::busy() const { return review_->busy(); }

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
  const QList<QUrl> dragged = event->mimeData()->urls();
  if (!dragged.isEmpty() && dragged[0].isLocalFile()) event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event) {
  QList<QUrl> dropped = event->mimeData()->urls();
  // A CAN log first, and then the files that describe it.
  std::ranges::stable_sort(dropped, {}, [](const QUrl& url) {
    return url.path().endsWith(".dbc", Qt::CaseInsensitive);
  });
  for (const QUrl& url : dropped) review(url.toLocalFile());
}

void MainWindow::resume_link() { link_->resume(); }

void MainWindow::complain(const QString& cause_and_remedy) {
  complaint_->say_or_hide(cause_and_remedy, Urgency::warning);
  refresh();
}

void MainWindow::acknowledge() {
  const Objection objection =
      session_.station().acknowledge(operator_->text().toStdString(), session_.now());
  if (objection) operator_->setFocus();
  complain(qt(objection.value_or("")));
}

void MainWindow::set_look(Look look) {
  if (std::exchange(look_, look) != look) apply(look);
  settings_.setValue("theme", look == Look::light ? "light" : "dark");
  look_button_->setText(look == Look::light ? "Dark theme" : "Light theme");
  refresh();
}

void MainWindow::refresh() {
  details_pace_.hurry();
  follow_session();
}

void MainWindow::follow_session() {
  const Moment now = session_.now();
  const LinkStates links = session_.link_states();
  const StatusView status = status_view(session_.station(), links, now);
  const BannerView banner = banner_view(session_.station(), links, now);
  banner_->show_banner(banner);
  if (bell_.rings(status.sounding, now, status.emergency)) sound_(*status.sounding);

  const LivePack& pack = session_.station().pack();
  const std::tuple news{banner.urgency, pack.freshness(now),
                        pack.latest() ? pack.latest()->status.latched : FaultSet{},
                        status.sounding};
  if (std::exchange(news_, news) != news) details_pace_.hurry();
  if (!isMinimized() && details_pace_.is_due(now.steady)) show_details(status);
}

// What someone does is answered in the next tick.
bool MainWindow::eventFilter(QObject* watched, QEvent* event) {
  if (event->type() == QEvent::KeyPress || event->type() == QEvent::MouseButtonRelease)
    details_pace_.hurry();
  return QMainWindow::eventFilter(watched, event);
}

void MainWindow::changeEvent(QEvent* event) {
  QMainWindow::changeEvent(event);
  // What was drawn before the window was minimised must not come back as if it were live.
  if (event->type() == QEvent::WindowStateChange && isVisible()) refresh();
}

void MainWindow::show_details(const StatusView& status) {
  log_status_->say(status.log);
  link_status_->say(status.links);

  const int chosen = tab_bar_->currentIndex();
  tabs_->setCurrentIndex(status.unconnected && chosen == 0 ? tabs_->indexOf(welcome_) : chosen);
  static_cast<Tab*>(tabs_->currentWidget())->refresh();
  for (int index = 0; index < tab_bar_->count(); ++index) {
    QString name = tab_bar_->tabData(index).toString();
    if (static_cast<Tab*>(tabs_->widget(index))->needs_someone())
      name += " ● " + tab_bar_->tabToolTip(index);
    if (name != tab_bar_->tabText(index)) tab_bar_->setTabText(index, name);
  }
}

}  // namespace packwatch::ground::ui
