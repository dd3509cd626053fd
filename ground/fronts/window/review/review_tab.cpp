#include "ground/fronts/window/review/review_tab.h"

#include <QBoxLayout>
#include <QFileInfo>
#include <QPushButton>
#include <QSettings>
#include <QStackedWidget>

#include <utility>

#include "common/text/data_files.h"
#include "ground/fronts/window/import/import_page.h"
#include "ground/fronts/window/review/plots_page.h"
#include "ground/fronts/window/review/replay_page.h"
#include "ground/fronts/window/review/save_menu.h"
#include "ground/fronts/window/review/trends_page.h"
#include "ground/fronts/window/widgets/user_files.h"
#include "ground/rules/clearing/clearing_rule.h"
#include "ground/rules/trend/trend_rule.h"
#include "ground/session/session.h"
#include "ground/view/review_view.h"

namespace packwatch::ground::ui {
namespace {

constexpr Millis growth_looked_for_every = 1_s;
constexpr Millis growth_analysed_every = 60_s;
constexpr int recent_logs_kept = 10;
constexpr const char* log_filter = "Packwatch logs (*.db)";

}  // namespace

ReviewTab::ReviewTab(const TabContext& context)
    : session_(context.session),
      settings_(context.settings),
      operator_name_(context.operator_name),
      jobs_(new JobBar),
      pages_(new QStackedWidget),
      empty_(new Text(Text::Fit::wrapped, sized(16))),
      plots_(new PlotsPage(run_, [this](const std::string& text) { return add_note(text); })),
      files_(new FilePage([this] { show_page(before_files_); })),
      trends_(new TrendsPage),
      import_(new ImportPage({*jobs_, [this](const FilePage::Request& request) { ask(request); },
                              [this](const QString& log) { open(log); }})) {
  run_.changed = [this] { jobs_->attempt([this] { plots_->show_view(); }); };
  empty_->setAlignment(Qt::AlignCenter);
  empty_->say(
      "Nothing has been recorded yet.\nOpen a log, import another BMS's file, or drop either on "
      "this window.",
      Urgency::idle);
  for (QWidget* page : std::array<QWidget*, 5>{empty_, plots_, files_, trends_, import_})
    pages_->addWidget(page);
  pages_->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Ignored);
  QBoxLayout* layout = column(this);
  layout->setSpacing(6);
  layout->addLayout(make_toolbar());
  layout->addWidget(pages_, 1);
  layout->addWidget(jobs_);
  show_page(empty_);
}

ReviewTab::~ReviewTab() {
  delete jobs_;  // This and the pages refer to run_.
  delete pages_;
}

QLayout* ReviewTab::make_toolbar() {
  QBoxLayout* tools = row();
  const auto add = [&](const QString& words, const char* name,
                       const std::function<void()>& act = {}) {
    QPushButton* made = button(words, name);
    if (act) connect(made, &QPushButton::clicked, this, act);
    tools->addWidget(made);
    return made;
  };
  add("Open…", "open_log", [this] { choose_log(); })->setToolTip("Ctrl+O");
  auto* recent = new QMenu(this);
  connect(recent, &QMenu::aboutToShow, this, [this, recent] { list_recent(*recent); });
  add("Recent", "recent_logs")->setMenu(recent);
  add("Import…", "choose_import", [this] {
    ask({FilePage::Kind::open, "Choose another BMS's CAN log, or a CSV file",
         "CAN logs and CSV (*.log *.asc *.blf *.trc *.csv *.tsv *.txt)", documents_folder(),
         [this](const QStringList& files) { open(files[0]); }});
  });
  tools->addWidget(name_ = new Text(Text::Fit::elided, sized(13, QFont::DemiBold)), 1);
  name_->setObjectName("review_name");
  back_ = add("Back", "back_to_plots", [this] { show_page(plots_); });
  need_a_log_.push_back(add("Replay", "replay", [this] {
    if (!replay_)
      pages_->addWidget(
          replay_ = new ReplayPage(
              run_, session_.station().rule<ClearingRule>().walkthrough().checklist()));
    show_page(replay_);
  }));
  need_a_log_.push_back(add("Compare…", "compare", [this] {
    ask({FilePage::Kind::open,
         "Choose a run to lay over this one",
         log_filter,
         {},
         [this](const QStringList& files) { compare_with(files[0]); }});
  }));
  add("Cell trends…", "trends", [this] {
    ask({FilePage::Kind::open_several,
         "Choose several logs of one pack",
         log_filter,
         {},
         [this](const QStringList& files) { show_trends(files); }});
  });
  need_a_log_.push_back(add("Save", "save"));
  need_a_log_.back()->setMenu(new SaveMenu(
      run_, *jobs_, [this](const FilePage::Request& request) { ask(request); }, this));
  return tools;
}

void ReviewTab::list_recent(QMenu& menu) {
  menu.clear();
  menu.addAction("The log being recorded", this,
                 [this] { open(qt(session_.station().log_path())); });
  menu.addSeparator();
  for (const QString& path : settings_.value("recent_logs").toStringList()) {
    if (QFileInfo::exists(path))
      menu.addAction(qt(home_shortened(path.toStdString())).replace("&", "&&"), this,
                     [this, path] { open(path); });
  }
}

void ReviewTab::choose_log() {
  ask({FilePage::Kind::open,
       "Choose a log to review",
       log_filter,
       {},
       [this](const QStringList& files) { open(files[0]); }});
}

void ReviewTab::ask(const FilePage::Request& request) {
  FilePage::Request placed = request;
  const std::string& near =
      run_.history ? run_.history->log().path() : session_.station().log_path();
  if (placed.start.isEmpty()) placed.start = QFileInfo{qt(near)}.absolutePath();
  if (pages_->currentWidget() != files_)
    before_files_ = pages_->currentWidget() == import_ ? static_cast<QWidget*>(import_) : plots_;
  show_page(files_);
  files_->ask(placed);
}

void ReviewTab::show_page(QWidget* page) {
  if (page == plots_ && !run_.history) page = empty_;
  pages_->setCurrentWidget(page);
  back_->setVisible(page != plots_ && page != empty_ && page != files_);
  for (QPushButton* tool : need_a_log_) tool->setEnabled(run_.history != nullptr);
  if (page != plots_) return;
  plots_->setFocus();
  run_.view.cursor ? run_.point_at(*run_.view.cursor) : run_.changed();
}

bool ReviewTab::busy() const { return jobs_->busy(); }

bool ReviewTab::is_live() const {
  return QFileInfo{qt(run_.history->log().path())} == QFileInfo{qt(session_.station().log_path())};
}

void ReviewTab::open(const QString& path) {
  asked_for_a_log_ = true;
  jobs_->tell({});
  if (!path.endsWith(".db") && QFileInfo{path}.isFile() && !is_a_log(path.toStdString())) {
    show_page(import_);
    return path.endsWith(".dbc", Qt::CaseInsensitive) ? import_->add_dbc(path)
                                                      : import_->begin(path);
  }
  jobs_->start("Opening",
               [this, file = QFileInfo{path}.absoluteFilePath().toStdString()](const Pace& pace) {
                 return [this, history = std::make_shared<History>(file, pace)] { adopt(history); };
               });
}

void ReviewTab::adopt(std::shared_ptr<History> history) {
  if (replay_) pages_->setCurrentWidget(empty_);
  delete std::exchange(replay_, nullptr);
  run_ = {.history = std::move(history), .changed = run_.changed};
  run_.view = {whole_span(*run_.history), usual_lanes(*run_.history)};
  const QString path = qt(run_.history->log().path());
  if (!is_live()) {
    QStringList recent = settings_.value("recent_logs").toStringList();
    recent.removeAll(path);
    settings_.setValue("recent_logs", (QStringList{path} + recent).mid(0, recent_logs_kept));
  }
  take_in_changes();
  show_page(plots_);
  start_analysis();
  if (!run_.history->log().damage().empty())
    jobs_->tell(qt(run_.history->log().damage()), Urgency::warning);
}

void ReviewTab::take_in_changes() {
  run_.list_episodes();
  name_->say(qt(run_title(run_, is_live())));
  plots_->show_data();
}

void ReviewTab::start_analysis() {
  analysed_at_ = session_.now().steady;
  jobs_->start("Looking for findings", [this, path = run_.history->log().path()](const Pace& pace) {
    const db::Reader log{path, db::Reader::IfDamaged::read_the_rest};
    Analysis analysis = analyse(log, pace);
    return [this, analysis = std::move(analysis), damage = log.damage()] {
      run_.analysis = analysis;
      run_.damaged = !damage.empty();
      take_in_changes();
      if (!damage.empty()) jobs_->tell(qt(damage), Urgency::warning);
    };
  });
}

void ReviewTab::refresh() {
  const Station& station = session_.station();
  if (!asked_for_a_log_ && !station.rule<TrendRule>().trend().empty() &&
      pages_->currentWidget() == empty_)
    open(qt(station.log_path()));
  const Millis now = session_.now().steady;
  if (!run_.history || now - refreshed_at_ < growth_looked_for_every) return;
  refreshed_at_ = now;
  jobs_->attempt([&] {
    if (run_.follow_the_log()) take_in_changes();
    const bool outgrown = run_.analysis && run_.analysis->end < run_.history->extent().high;
    if (outgrown && now - analysed_at_ >= growth_analysed_every) start_analysis();
  });
}

void ReviewTab::compare_with(const QString& path) {
  jobs_->start("Opening the other run", [this, path](const Pace& pace) {
    return [this, other = std::make_shared<History>(path.toStdString(), pace)] {
      run_.compare_with(other);
      plots_->show_data();
    };
  });
}

void ReviewTab::show_trends(const QStringList& paths) {
  std::vector<std::string> logs;
  for (const QString& path : paths) logs.push_back(path.toStdString());
  jobs_->start("Comparing the logs", [this, logs](const Pace& pace) {
    return [this, found = cell_trends(logs, pace)] {
      trends_->show_logs(found);
      show_page(trends_);
    };
  });
}

bool ReviewTab::add_note(const std::string& text) {
  return jobs_->attempt([&] {
    const Note note = run_.note_at_cursor(operator_name_(), text, session_.now().wall);
    if (is_live()) {
      session_.station().add_note(note);
    } else {
      db::Writer writer{run_.history->path()};
      writer.add(note);
      if (!writer.sync(5_s)) throw std::runtime_error(writer.failure());
    }
    run_.history->refresh();
    jobs_->tell({});
    take_in_changes();
  });
}

}  // namespace packwatch::ground::ui
