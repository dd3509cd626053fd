#include "ground/fronts/window/inspect/inspect_tab.h"

#include <QBoxLayout>
#include <QLineEdit>
#include <QPushButton>
#include <QStackedWidget>

#include <utility>

#include "common/text/data_files.h"
#include "common/text/output_file.h"
#include "ground/fronts/window/widgets/file_page.h"
#include "ground/fronts/window/widgets/line_list.h"
#include "ground/fronts/window/widgets/user_files.h"
#include "ground/rules/inspection/inspection_rule.h"
#include "ground/session/session.h"
#include "ground/view/inspection_view.h"

namespace packwatch::ground::ui {

InspectTab::InspectTab(const TabContext& context)
    : session_(context.session),
      operator_name_(context.operator_name),
      day_(session_.station().rule<InspectionRule>()),
      pages_(new QStackedWidget),
      files_(new FilePage([this] { pages_->setCurrentIndex(0); })) {
  auto* page = new QWidget;
  QBoxLayout* halves = row(page);
  halves->addWidget(make_list(), 1);
  halves->addWidget(make_stage(), 2);
  pages_->addWidget(page);
  pages_->addWidget(files_);
  pages_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
  column(this)->addWidget(pages_);
}

QWidget* InspectTab::make_list() {
  auto* card = new Card("Tests. A trip chooses its own");
  list_ = new LineList("They appear when a Packwatch car has sent its limits");
  list_->setObjectName("inspection_tests");
  list_->on_choice([this](std::size_t index) {
    day_.choose(index);
    told_->hide();
  });
  identity_ = new Text(Text::Fit::wrapped, sized(12));
  identity_->setObjectName("seal_state");
  QBoxLayout* actions = row();
  const auto add = [&](const char* words, const char* name, const std::function<void()>& act) {
    QPushButton* made = button(words, name);
    connect(made, &QPushButton::clicked, this, act);
    actions->addWidget(made);
  };
  add("Profile…", "choose_profile", [this] { choose_profile(); });
  add("Save the sheets…", "save_sheets", [this] { save_sheets(); });
  add("Seal this digest", "seal",
      [this] { attempt([this] { return day_.seal(operator_name_(), session_.now()); }); });
  card->body().addWidget(list_, 1);
  card->body().addWidget(identity_);
  card->body().addLayout(actions);
  return card;
}

QWidget* InspectTab::make_stage() {
  auto* card = new Card("");
  card->title().hide();
  title_ = new Text(Text::Fit::elided, sized(24, QFont::Bold));
  procedure_ = new Text(Text::Fit::wrapped, sized(15));
  channel_ = new Text(Text::Fit::elided, sized(28, QFont::DemiBold));
  value_ = new Text(Text::Fit::elided, sized(140, QFont::Bold));
  tripped_ = new Text(Text::Fit::elided, sized(26, QFont::DemiBold));
  value_->setObjectName("injected");
  tripped_->setObjectName("tripped_at");
  meter_ = new QLineEdit;
  meter_->setObjectName("meter");
  meter_->setAccessibleName("The inspector's meter");
  meter_->setPlaceholderText("Meter reading");
  meter_->setFont(sized(24, QFont::DemiBold));
  meter_->setFixedWidth(200);
  QPushButton* keep = button("Record", "record_test", "primary");
  keep->setMinimumHeight(38);
  const auto record_now = [this] {
    attempt([this] {
      return day_.record(meter_->text().toStdString(), operator_name_(), session_.now());
    });
  };
  connect(keep, &QPushButton::clicked, this, record_now);
  connect(meter_, &QLineEdit::returnPressed, this, record_now);
  told_ = notice();
  told_->setObjectName("inspection_notice");

  QBoxLayout* result = row();
  result->addWidget(tripped_, 1);
  result->addWidget(meter_);
  result->addWidget(keep);
  card->body().addWidget(title_);
  card->body().addWidget(procedure_);
  card->body().addStretch();
  for (Text* large : {channel_, value_}) {
    large->setAlignment(Qt::AlignCenter);
    card->body().addWidget(large);
  }
  card->body().addStretch();
  card->body().addLayout(result);
  card->body().addWidget(told_);
  return card;
}

void InspectTab::attempt(const std::function<std::string()>& act) try {
  told_->say_or_hide(qt(act()));
} catch (const std::runtime_error& error) {
  told_->say_or_hide(error.what(), Urgency::warning);
}

void InspectTab::refresh() {
  const InspectionView view = inspection_view(session_.station(), session_.now());
  if (view.asks_for_the_meter) {
    meter_->clear();
    meter_->setFocus();
    told_->hide();
  }
  list_->show_lines(view.tests);
  if (!view.tests.empty() && std::cmp_not_equal(list_->currentRow(), view.chosen))
    list_->setCurrentRow(static_cast<int>(view.chosen));
  if (!view.trouble.empty()) told_->say_or_hide(qt(view.trouble), Urgency::warning);
  identity_->say(view.identity);
  title_->say(view.title);
  procedure_->say(view.procedure);
  channel_->say(view.channel);
  value_->say(view.value);
  tripped_->say(view.tripped);
}

void InspectTab::choose_profile() {
  pages_->setCurrentWidget(files_);
  files_->ask({FilePage::Kind::open, "Choose the profile that the car was built from",
               "Profiles (*.toml)", documents_folder(), [this](const QStringList& files) {
                 attempt([&] {
                   day_.choose_profile(files[0].toStdString());
                   return "";
                 });
               }});
}

void InspectTab::save_sheets() try {
  const Profile& profile = day_.profile_for_the_sheets();
  pages_->setCurrentWidget(files_);
  files_->ask({FilePage::Kind::save, "Save the forms", "*.pdf",
               documents_folder() + "/inspection.pdf", [this, profile](const QStringList& files) {
                 attempt([&] {
                   OutputFile file{files[0].toStdString()};
                   file.write(inspection_forms(profile, day_.inspection(profile)));
                   file.commit();
                   return "Saved " + home_shortened(files[0].toStdString());
                 });
               }});
} catch (const std::runtime_error& error) {
  told_->say_or_hide(error.what(), Urgency::warning);
}

}  // namespace packwatch::ground::ui
