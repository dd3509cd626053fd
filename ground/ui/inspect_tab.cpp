#include "ground/ui/inspect_tab.h"

#include <fmt/format.h>

#include <QBoxLayout>
#include <QLineEdit>
#include <QPushButton>
#include <QStackedWidget>

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/text/output_file.h"
#include "common/text/strings.h"
#include "ground/clearing/people.h"
#include "ground/pack/wording.h"
#include "ground/station/session.h"
#include "ground/ui/file_page.h"
#include "ground/ui/line_list.h"
#include "ground/ui/user_files.h"

namespace packwatch::ground::ui {

InspectTab::InspectTab(Session& session, std::function<std::string()> operator_name)
    : session_(session),
      operator_name_(std::move(operator_name)),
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
    chosen_ = index;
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
  add("Seal this digest", "seal", [this] { attempt([this] { return seal(); }); });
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
  const auto record_now = [this] { attempt([this] { return record(); }); };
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
  told_->say_or_hide(error.what(), Tone::warning);
}

void InspectTab::follow_the_car() {
  const Station& station = session_.station();
  const std::optional<Description>& car = station.pack().description();
  if (car && !car->systems.has(System::other_bms) && digest_ != car->digest) {
    digest_ = car->digest;
    profile_ = profile_of(*car);
    tests_ = trip_tests(car->limits);
    attempt([&] {
      records_ = db::Reader{station.log_path()}.inspections();
      return "";
    });
    list_tests();
  }
  const std::optional<Trip>& trip = station.evidence().trip();
  if (!trip || tests_.empty() || std::exchange(last_trip_, trip->key()) == trip->key()) return;
  const auto test = std::ranges::find_if(
      tests_, [&](const TripTest& each) { return answers(each, trip->finding); });
  if (test == tests_.end()) return;
  list_->setCurrentRow(static_cast<int>(test - tests_.begin()));
  meter_->clear();
  meter_->setFocus();
  told_->hide();
}

void InspectTab::list_tests() {
  std::vector<LineList::Line> lines;
  const std::vector<TestResult> results =
      profile_ ? inspection_results(*profile_, records_).results : std::vector<TestResult>{};
  for (const TripTest& test : tests_) {
    const TestResult result = lines.size() < results.size() ? results[lines.size()] : TestResult{};
    const std::string outcome = result.measured ? fmt::format(": {} at {}", name_of(result.verdict),
                                                              test.text(*result.measured))
                                                : "";
    constexpr std::array marks{"✓  ", "✕  ", "–  ", "○  "};
    lines.push_back(
        {marks.at(static_cast<std::size_t>(result.verdict)) + qt(test.title() + outcome),
         result.verdict == Verdict::fail ? Tone::fault : Tone::normal});
  }
  list_->show_lines(lines);
  if (list_->currentRow() < 0 && !tests_.empty()) list_->setCurrentRow(0);
}

const Trip* InspectTab::trip_in_hand() const {
  const std::optional<Trip>& trip = session_.station().evidence().trip();
  return trip && trip->time && chosen_ < tests_.size() && answers(tests_[chosen_], trip->finding)
             ? &*trip
             : nullptr;
}

void InspectTab::refresh() {
  follow_the_car();
  const Station& station = session_.station();
  const Seal* const sealed = station.seal();
  std::string identity = digest_ ? fmt::format("Digest {:016x}. ", *digest_) : "";
  if (digest_)
    identity +=
        sealed ? fmt::format("Sealed by {} on {}.", sealed->person, sealed->when) : "Not sealed.";
  if (!station.seal_warning().empty()) identity = station.seal_warning() + ".";
  if (digest_ && !profile_) identity += " Choose the car's profile, for its ratings.";
  identity_->say(qt(identity), station.seal_warning().empty() ? Tone::idle : Tone::warning);
  if (chosen_ < tests_.size()) return show_test(tests_[chosen_]);
  title_->say("Inspection day");
  procedure_->say("Connect to the car. Each of its limits then becomes a test here.", Tone::idle);
}

void InspectTab::show_test(const TripTest& test) {
  const std::optional<double> rating =
      profile_ && !test.second_tier ? rating_of(*profile_, test) : std::nullopt;
  title_->say(qt(test.title() + ": set to " + test.text(test.set_point) +
                 (rating ? ", rated " + test.text(*rating) : "")));
  procedure_->say(
      qt(fmt::format("With the contactors closed{}, inject the nominal value and hold it for 10 s. "
                     "Then {} it {} until {}.",
                     info(test.fault).only_while_charging ? " and a charging current flowing" : "",
                     test.direction() > 0 || &test.unit() == &ampere ? "raise" : "lower",
                     test.second_tier ? "in one step" : "in steps of " + test.text(test.step()),
                     test.passive ? "the dash lamp lights, and note the value on the sheet"
                                  : "the car isolates")),
      Tone::idle);
  const Snapshot* const live = session_.station().pack().live(session_.now());
  const std::optional<Located<double>> seen = live ? injected_channel(test, *live) : std::nullopt;
  channel_->say(seen ? qt(capitalised(place_text(test.place, seen->channel))) : "No live reading",
                Tone::idle);
  value_->say(
      seen ? qt(value_text(static_cast<std::int32_t>(std::lround(seen->value * test.unit().counts)),
                           test.unit()))
           : "–",
      seen && test.beyond(seen->value, test.set_point) >= 0 ? Tone::fault : Tone::normal);
  const Trip* const trip = trip_in_hand();
  tripped_->say(trip ? qt("Tripped at " + value_text(trip->finding.value.value_or(0), test.unit()) +
                          ", car time " + clock_text(trip->time.value_or(Millis{})))
                     : "No trip yet",
                trip ? Tone::normal : Tone::idle);
}

std::string InspectTab::record() {
  const Trip* const trip = trip_in_hand();
  Station& station = session_.station();
  const Snapshot* const live = station.pack().live(session_.now());
  if (!trip && !(live && profile_ && chosen_ < tests_.size()))
    throw std::runtime_error("The car has not tripped on this limit yet.");
  if (!is_a_name(operator_name_()))
    throw std::runtime_error("Enter your name as the operator first.");
  station.sync();
  const std::string reading = meter_->text().toStdString();
  InspectionRecord made =
      trip ? inspection_record(db::Reader{station.log_path()}, tests_[chosen_], *trip, reading)
           : missed_trip_record(profile_.value(), tests_[chosen_], *live, reading);
  made.wall = session_.now().wall;
  made.person = operator_name_();
  const bool kept = station.add_inspection(made);
  records_.push_back(made);
  list_tests();
  if (!kept) throw std::runtime_error("The disk has not taken this result yet. Write it down too.");
  if (!trip)
    throw std::runtime_error("Recorded as a FAIL: the car did not trip. Remove the signal.");
  return "Recorded. Remove the signal, clear the fault on the car, and choose the next test.";
}

std::string InspectTab::seal() {
  if (const Objection objection = session_.station().seal_digest(operator_name_(), session_.now()))
    throw std::runtime_error(*objection);
  return "Sealed. This computer now warns whenever the car reports other limits.";
}

void InspectTab::choose_profile() {
  pages_->setCurrentWidget(files_);
  files_->ask({FilePage::Kind::open, "Choose the profile that the car was built from",
               "Profiles (*.toml)", documents_folder(), [this](const QStringList& files) {
                 attempt([&] {
                   Profile profile = load_profile(files[0].toStdString());
                   if (digest(profile.config) != digest_)
                     throw std::runtime_error(fmt::format(
                         "That profile has the digest {:016x}, so it is not what the car runs.",
                         digest(profile.config)));
                   profile_ = std::move(profile);
                   list_tests();
                   return "";
                 });
               }});
}

void InspectTab::save_sheets() {
  if (!profile_)
    return told_->say_or_hide(
        "The sheets need the car's profile. Connect to the car, and choose it.", Tone::warning);
  pages_->setCurrentWidget(files_);
  files_->ask(
      {FilePage::Kind::save, "Save the forms", "*.pdf", documents_folder() + "/inspection.pdf",
       [this, profile = *profile_](const QStringList& files) {
         attempt([&] {
           OutputFile file{files[0].toStdString()};
           file.write(inspection_forms(
               profile, inspection_results(profile, records_, session_.station().log_path())));
           file.commit();
           return "Saved " + home_shortened(files[0]).toStdString();
         });
       }});
}

}  // namespace packwatch::ground::ui
