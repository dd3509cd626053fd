#include "ground/fronts/window/checklist/step_widget.h"

#include <QBoxLayout>
#include <QPushButton>

#include "ground/fronts/window/checklist/inspection_form.h"
#include "ground/fronts/window/checklist/show_button.h"

namespace packwatch::ground::ui {
namespace {

constexpr int mark_width = 20;

}  // namespace

StepWidget::StepWidget(const StepView& step, const ChecklistDesk& desk)
    : mark_(new Text(Text::Fit::whole, sized(15, QFont::Bold))),
      title_(new Text(Text::Fit::wrapped, sized(14, QFont::DemiBold))),
      signature_(new Text(Text::Fit::elided, sized(12))),
      confirm_(button("", ("confirm:" + step.id).c_str(), "primary")),
      text_(new Text(Text::Fit::wrapped)),
      car_(new Text(Text::Fit::wrapped, sized(13, QFont::DemiBold))) {
  setObjectName("step");
  mark_->setFixedWidth(mark_width);
  signature_->setObjectName("signature:" + qt(step.id));
  signature_->setMaximumWidth(210);
  car_->setObjectName("car:" + qt(step.id));
  connect(confirm_, &QPushButton::clicked, this, [desk, id = step.id] {
    desk.submit([&](Walkthrough& w) { return w.confirm(id, desk.operator_name()); });
  });

  QBoxLayout* head = row();
  head->addWidget(mark_);
  head->addWidget(title_, 1);
  head->addWidget(signature_);
  head->addWidget(confirm_);
  QBoxLayout* detail = column();
  detail->setContentsMargins(mark_width + gap, 0, 0, 0);
  detail->setSpacing(3);
  detail->addWidget(text_);
  detail->addWidget(car_);
  if (!step.findings.items.empty()) detail->addWidget(form_ = new InspectionForm(step, desk));

  QBoxLayout* layout = column(this);
  layout->setContentsMargins(8, 5, 8, 5);
  layout->setSpacing(3);
  layout->addLayout(head);
  layout->addLayout(detail);
}

void StepWidget::show_step(const StepView& step) {
  set_urgency(*this, step.current ? Urgency::normal : Urgency::idle);
  mark_->say(step.mark);
  title_->say(step.title);
  signature_->say_or_hide(step.signature);
  text_->say_or_hide(qt(step.text));
  car_->say_or_hide(step.car);
  show_button(*confirm_, step.confirm);
  if (form_) form_->show_findings(step.findings);
}

}  // namespace packwatch::ground::ui
