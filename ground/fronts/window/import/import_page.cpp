#include "ground/fronts/window/import/import_page.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QDateTime>
#include <QFileInfo>
#include <QLineEdit>
#include <QPushButton>

#include <algorithm>

#include "common/text/data_files.h"
#include "common/text/input_error.h"
#include "ground/fronts/window/charts/channel_chart.h"
#include "ground/fronts/window/import/map_form.h"
#include "ground/fronts/window/widgets/job_bar.h"
#include "ground/fronts/window/widgets/user_files.h"
#include "ground/sources/import/saved_maps.h"
#include "ground/sources/import/source.h"
#include "ground/station/log_import.h"

namespace packwatch::ground::ui {
namespace {

constexpr const char* reading_the_file = "Reading the file";

}  // namespace

ImportPage::ImportPage(Desk desk)
    : desk_(std::move(desk)),
      summary_(new Text(Text::Fit::wrapped, sized(15, QFont::DemiBold))),
      remarks_(new Text(Text::Fit::wrapped)),
      cells_(new ChannelChart("Cells")),
      sensors_(new ChannelChart("Temperatures")) {
  summary_->setObjectName("import_summary");
  auto* result = new Card("What this map gives. Check it against the real pack");
  result->body().addWidget(summary_);
  result->body().addWidget(remarks_);
  result->body().addWidget(cells_, 3);
  result->body().addWidget(sensors_, 2);
  result->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  QBoxLayout* layout = row(this);
  layout->addWidget(make_choices(), 1);
  layout->addWidget(result, 1);
}

QWidget* ImportPage::make_choices() {
  files_ = new Text(Text::Fit::elided, sized(14, QFont::DemiBold));
  QPushButton* dbc = button("Choose DBC files…", "add_dbc");
  connect(dbc, &QPushButton::clicked, this, [this] {
    desk_.ask({FilePage::Kind::open_several, "Choose the DBC files of this bus",
               "DBC files (*.dbc *.DBC)", QFileInfo{qt(file_)}.path(),
               [this](const QStringList& files) {
                 dbc_files_.clear();
                 for (const QString& file : files) add_dbc(file);
               }});
  });
  map_ = new QComboBox;
  map_->setAccessibleName("Map");
  connect(map_, &QComboBox::activated, this,
          [this](int index) { index == 0 ? propose(false) : preview(); });
  order_ = new QComboBox;
  order_->setAccessibleName("Dates");
  order_->addItems({"Dates: as they show", "Day first", "Month first"});
  connect(order_, &QComboBox::activated, this, [this] { propose(false); });
  form_ = new MapForm([this] { preview(); });
  name_ = new QLineEdit;
  name_->setObjectName("map_name");
  name_->setAccessibleName("Name of the map");
  import_ = button("Import", "import", "primary");
  connect(import_, &QPushButton::clicked, this,
          [this] { desk_.jobs.attempt([this] { import(); }); });

  auto* card = new Card("Import");
  card->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  card->body().setSpacing(gap + 2);
  const auto add_row = [card](std::initializer_list<QWidget*> parts, int stretched) {
    QBoxLayout* line = row();
    for (QWidget* part : parts) line->addWidget(part, line->count() == stretched ? 1 : 0);
    card->body().addLayout(line);
  };
  add_row({files_, dbc}, 0);
  add_row({caption("Map"), map_, order_}, 1);
  card->body().addWidget(form_);
  add_row({caption("Keep the map as"), name_, import_}, 1);
  card->body().addStretch();
  return card;
}

void ImportPage::begin(const QString& file) {
  file_ = file.toStdString();
  dbc_files_ = dbc_beside(file_);
  order_->setCurrentIndex(0);
  name_->setText(QFileInfo{file}.completeBaseName());
  propose(true);
}

void ImportPage::add_dbc(const QString& file) {
  if (std::ranges::count(dbc_files_, file.toStdString()) == 0)
    dbc_files_.push_back(file.toStdString());
  if (file_.empty())
    return show_preview(refused_import("Now open the CAN log that this DBC describes."));
  propose(false);
}

void ImportPage::propose(bool known_first) {
  enable_editing(true);
  show_preview(refused_import({}));
  map_->clear();
  map_->addItem("Proposed from this file");
  for (const std::string& name : known_maps()) map_->addItem(qt(name));
  std::optional<DateOrder> order;
  if (order_->currentIndex() > 0) order = static_cast<DateOrder>(order_->currentIndex() - 1);
  desk_.jobs.start(reading_the_file,
                   [this, known_first, order, file = file_,
                    given = dbc_files_](const Pace& pace) -> JobBar::Finish {
                     std::vector<std::string> dbc_files;
                     std::string known;
                     Proposal proposal;
                     std::string failure;
                     try {
                       if (is_can_log(file)) dbc_files = given;
                       if (known_first) known = known_map_for(file, dbc_files.empty(), pace);
                       if (known.empty()) proposal = propose_map(file, dbc_files, order, pace);
                     } catch (const InputError& error) {
                       failure = error.what();
                     }
                     return [=, this] {
                       QStringList names{QFileInfo{qt(file)}.fileName()};
                       for (const std::string& dbc : dbc_files)
                         names << QFileInfo{qt(dbc)}.fileName();
                       files_->say(names.join(" + "));
                       form_->show_proposal(proposal);
                       map_->setCurrentIndex(std::max(0, map_->findText(qt(known))));
                       failure.empty() ? preview() : show_preview(refused_import(failure));
                     };
                   });
}

std::function<PackMap()> ImportPage::map_maker() const {
  if (map_->currentIndex() > 0)
    return [name = map_->currentText().toStdString(), dbc = dbc_files_] {
      return load_maps({name}, dbc);
    };
  return [text = form_->proposal().toml()] {
    PackMap map;
    add_to_map("The proposed map", text, map);
    return map;
  };
}

void ImportPage::enable_editing(bool enabled) {
  for (QWidget* part : std::array<QWidget*, 3>{form_, name_, order_}) part->setEnabled(enabled);
}

void ImportPage::preview() try {
  const bool proposed = map_->currentIndex() == 0;
  enable_editing(proposed);
  desk_.jobs.start(reading_the_file,
                   [this, file = file_, proposal = proposed ? form_->proposal() : Proposal{},
                    make = map_maker()](const Pace& pace) -> JobBar::Finish {
                     try {
                       return [this, view = import_view(file, make(), proposal, pace)] {
                         show_preview(view);
                       };
                     } catch (const InputError& error) {
                       return [this, view = refused_import(error.what())] { show_preview(view); };
                     }
                   });
} catch (const std::runtime_error& error) {
  show_preview(refused_import(error.what()));
}

void ImportPage::show_preview(const ImportView& view) {
  summary_->say(view.summary);
  remarks_->say_or_hide(view.remarks);
  for (const auto& [chart, bars] : {std::pair{cells_, &view.cells}, {sensors_, &view.sensors}}) {
    chart->setVisible(bars->has_value());
    chart->show_row(bars->value_or(ChannelRow{}));
  }
  import_->setEnabled(view.can_import);
}

void ImportPage::import() {
  const bool proposed = map_->currentIndex() == 0;
  const std::string name = proposed ? save_map(form_->proposal(), name_->text().toStdString())
                                    : map_->currentText().toStdString();
  const QString log = new_log(log_folder(), "import-" + QFileInfo{qt(file_)}.completeBaseName(),
                              QDateTime::currentDateTime());
  desk_.jobs.start("Importing",
                   [this, name, log, file = file_,
                    dbc = proposed ? std::vector<std::string>{} : dbc_files_](const Pace& pace) {
                     import_file(file, load_maps({name}, dbc), log.toStdString(), pace);
                     return [this, name, log] {
                       desk_.open_log(log);
                       desk_.jobs.tell("Imported to " + qt(home_shortened(log.toStdString())) +
                                       ", with the map " + qt(name) + ".");
                     };
                   });
}

}  // namespace packwatch::ground::ui
