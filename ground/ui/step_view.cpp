#include "ground/ui/step_view.h"

#include <QBoxLayout>
#include <QPushButton>

#include "ground/ui/inspection_form.h"

namespace packwatch::ground::ui {
namespace {

constexpr int mark_width = 20;

QString signature_of(const ChecklistEntry& done) {
  return qt((done.confirmed ? "" : "UNCONFIRMED, ") + wall_text(done.wall) + ", " +
            (done.person.empty() ? "the car" : done.person));
}

}  // namespace

StepView::StepView(const Step& step, int number, const ChecklistDesk& desk)
    : step_(step),
      number_(number),
      mark_(new Text(Text::Fit::whole, sized(15, QFont::Bold))),
      title_(new Text(Text::Fit::wrapped, sized(14, QFont::DemiBold))),
      signature_(new Text(Text::Fit::elided, sized(12))),
      confirm_(button("Confirm", ("confirm:" + step.id).c_str(), "primary")),
      text_(new Text(Text::Fit::wrapped)),
      car_(new Text(Text::Fit::wrapped, sized(13, QFont::DemiBold))) {
  setObjectName("step");
  mark_->setFixedWidth(mark_width);
  signature_->setObjectName("signature:" + qt(step.id));
  signature_->setMaximumWidth(210);
  car_->setObjectName("car:" + qt(step.id));
  connect(confirm_, &QPushButton::clicked, this, [this, desk] {
    desk.submit([&](Walkthrough& w) { return w.confirm(step_.id, desk.operator_name()); });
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
  if (step.is_inspection()) detail->addWidget(form_ = new InspectionForm(step, desk));

  QBoxLayout* layout = column(this);
  layout->setContentsMargins(8, 5, 8, 5);
  layout->setSpacing(3);
  layout->addLayout(head);
  layout->addLayout(detail);
}

void StepView::refresh(const Walkthrough& walkthrough) {
  const Progress& progress = walkthrough.progress();
  const ChecklistEntry* const done = progress.done(step_.id);
  const bool current = walkthrough.under_way() && walkthrough.current() == &step_;
  const Tone tone = done || current ? Tone::normal : Tone::idle;
  set_tone(*this, current ? Tone::normal : Tone::idle);
  mark_->say(done ? "✓" : QString::number(number_), tone);
  title_->say(qt(step_.title), tone);
  signature_->say_or_hide(done ? signature_of(*done) : "",
                          done && !done->confirmed ? Tone::warning : Tone::idle);
  text_->say_or_hide(current ? qt(step_.text) : "");

  const Answer answer = walkthrough.answer(step_);
  const auto undone = progress.taken_back.find(step_.id);
  const bool taken_back = undone != progress.taken_back.end();
  std::string words = step_.check == Check::none ? "" : answer.words;
  if (taken_back)
    words = "Taken back: " + undone->second + (undone->second == words ? "" : " " + words);
  car_->say_or_hide(current ? qt(words) : "",
                    taken_back || answer.truth != Truth::yes ? Tone::warning : Tone::normal);

  confirm_->setVisible(current && !form_ && (step_.person || answer.truth == Truth::unknown));
  confirm_->setEnabled(answer.truth != Truth::no);
  confirm_->setText(answer.truth == Truth::unknown ? "Confirm without the car" : "Confirm");
  if (!form_) return;
  // Always open while the checklist runs: a bad finding cannot wait for its turn.
  form_->setVisible(!progress.run.empty());
  form_->setEnabled(walkthrough.under_way());
  form_->refresh(walkthrough);
}

}  // namespace packwatch::ground::ui
