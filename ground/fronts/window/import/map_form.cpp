#include "ground/fronts/window/import/map_form.h"

#include <QComboBox>
#include <QGridLayout>
#include <QLineEdit>

#include <utility>

#include "common/text/strings.h"
#include "ground/fronts/window/widgets/layout.h"
#include "ground/fronts/window/widgets/text.h"

namespace packwatch::ground::ui {
namespace {

double number_in(const QLineEdit& field) {
  if (const std::optional<double> number =
          parse_number(field.text().replace(',', '.').toStdString()))
    return *number;
  throw std::runtime_error(field.accessibleName().toStdString() + " must be a number.");
}

void offer_names(QComboBox& box, const std::vector<std::string>& names, const std::string& chosen) {
  box.clear();
  box.addItem("–", "");
  for (const std::string& name : names) box.addItem(qt(name), qt(name));
  box.setCurrentIndex(box.findData(qt(chosen)));
}

}  // namespace

MapForm::MapForm(const std::function<void()>& edited) {
  auto* grid = new QGridLayout(this);
  grid->setContentsMargins({});
  const auto list = [&](const QString& name, int line, int place) {
    auto* box = new QComboBox;
    box->setObjectName(name);
    box->setAccessibleName(name);
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    connect(box, &QComboBox::activated, this, edited);
    grid->addWidget(box, line, place);
    return box;
  };
  const auto field = [&](const QString& name) {
    auto* edit = new QLineEdit;
    edit->setObjectName(name);
    edit->setAccessibleName(name);
    edit->setMaximumWidth(80);
    connect(edit, &QLineEdit::editingFinished, this, [edit, edited] {
      if (edit->isModified()) edited();
      edit->setModified(false);
    });
    return edit;
  };

  int place = 0;
  for (const char* const head : {"Signal; {n} is a number", "Numbered by", "Times"})
    grid->addWidget(caption(head), 0, ++place);
  constexpr std::array units{"V", "°C", "A, into the pack", "%", "km/h"};
  for (std::size_t i = 0; i < roles.size(); ++i) {
    const int line = static_cast<int>(i) + 1;
    const QString title = roles[i].title;
    grid->addWidget(caption(title + ", " + units[i]), line, 0);
    fields_[i] = {list(title, line, 1), i < 2 ? list(title + " numbered by", line, 2) : nullptr,
                  field(title + " scale")};
    grid->addWidget(fields_[i].scale, line, 3);
  }
  grid->setColumnStretch(1, 3);
  grid->setColumnStretch(2, 2);

  QBoxLayout* limits = row();
  for (const auto& [fault, words] : {std::pair{Fault::under_voltage, "Lowest V"},
                                     {Fault::over_voltage, "Highest V"},
                                     {Fault::over_temperature_discharge, "Hottest °C"},
                                     {Fault::over_current_discharge, "Most A out"}}) {
    limits->addWidget(alarms_[fault] = field(words));
    alarms_[fault]->setPlaceholderText(words);
    alarms_[fault]->setToolTip(words);
    alarms_[fault]->setMaximumWidth(100);
  }
  limits->addStretch();
  grid->addWidget(caption("Limits, if you like"), roles.size() + 1, 0);
  grid->addLayout(limits, roles.size() + 1, 1, 1, 3);
}

void MapForm::show_proposal(Proposal proposal) {
  shown_ = std::move(proposal);
  for (std::size_t i = 0; i < roles.size(); ++i) {
    const Proposal::Choice& choice = shown_.choices[i];
    offer_names(*fields_[i].signal, shown_.names, choice.signal);
    if (fields_[i].index) offer_names(*fields_[i].index, shown_.names, choice.index);
    fields_[i].scale->setText(QString::number(choice.scale, 'g', 8));
  }
}

Proposal MapForm::proposal() const {
  Proposal edited = shown_;
  for (std::size_t i = 0; i < roles.size(); ++i) {
    Proposal::Choice& choice = edited.choices[i];
    choice.correct(fields_[i].signal->currentData().toString().toStdString(),
                   number_in(*fields_[i].scale));
    if (fields_[i].index) choice.index = fields_[i].index->currentData().toString().toStdString();
  }
  for (const auto& [fault, field] : alarms_) {
    if (!field->text().trimmed().isEmpty()) edited.alarms[fault] = number_in(*field);
  }
  return edited;
}

}  // namespace packwatch::ground::ui
