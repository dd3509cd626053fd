#include "ground/fronts/window/widgets/job_bar.h"

#include <QBoxLayout>
#include <QElapsedTimer>
#include <QProgressBar>
#include <QPushButton>

#include <atomic>
#include <future>

#include "ground/fronts/window/widgets/layout.h"
#include "ground/fronts/window/widgets/text.h"

namespace packwatch::ground::ui {

struct JobBar::Job {
  QString doing;
  QElapsedTimer age;
  std::atomic<double> share = 0;
  std::atomic<bool> cancelled = false;
  bool superseded = false;
  std::future<Finish> result;  ///< Last, since its destructor waits for the work.
};

JobBar::JobBar()
    : told_(notice()),
      dismiss_(button("OK", "dismiss")),
      doing_(caption("")),
      progress_(new QProgressBar),
      cancel_(button("Cancel", "cancel_job")) {
  told_->setObjectName("review_notice");
  told_->setTextInteractionFlags(Qt::TextSelectableByMouse);
  progress_->setTextVisible(false);
  progress_->setFixedSize(200, 10);
  QBoxLayout* layout = row(this);
  layout->addWidget(told_, 100);
  layout->addWidget(dismiss_);
  layout->addStretch(1);
  for (QWidget* part : std::array<QWidget*, 3>{doing_, progress_, cancel_}) layout->addWidget(part);
  connect(dismiss_, &QPushButton::clicked, this, [this] { tell({}); });
  connect(cancel_, &QPushButton::clicked, this, [this] {
    if (!jobs_.empty()) jobs_.back().cancelled = true;
  });
  connect(&poll_, &QTimer::timeout, this, &JobBar::collect);
  show_state();
}

JobBar::~JobBar() {
  for (Job& job : jobs_) job.cancelled = true;
}

void JobBar::cancel(const QString& doing) {
  for (Job& job : jobs_) {
    if (job.doing == doing) job.cancelled = job.superseded = true;
  }
}

void JobBar::start(const QString& doing, Work work) {
  cancel(doing);
  Job& job = jobs_.emplace_back();
  job.doing = doing;
  job.age.start();
  job.result = std::async(std::launch::async, [&job, work = std::move(work)] {
    return work([&job](double share) {
      if (job.cancelled) throw Cancelled{};
      job.share = share;
    });
  });
  poll_.start(10);
}

bool JobBar::busy() const { return !jobs_.empty(); }

void JobBar::tell(const QString& words, Urgency urgency) {
  told_->say_or_hide(words, urgency);
  show_state();
}

bool JobBar::attempt(const std::function<void()>& act) {
  try {
    act();
    return true;
  } catch (const Cancelled& stop) {
    tell(stop.what());
  } catch (const std::exception& error) {
    tell(error.what(), Urgency::warning);
  }
  return false;
}

void JobBar::collect() {
  for (auto job = jobs_.begin(); job != jobs_.end();) {
    if (job->result.wait_for(std::chrono::seconds{0}) != std::future_status::ready) {
      ++job;
      continue;
    }
    if (!job->superseded) attempt([&] { job->result.get()(); });
    job = jobs_.erase(job);
  }
  if (jobs_.empty()) poll_.stop();
  show_state();
}

void JobBar::show_state() {
  constexpr int worth_showing_ms = 400;
  const bool working = !jobs_.empty() && jobs_.back().age.hasExpired(worth_showing_ms);
  if (working) {
    doing_->setText(jobs_.back().doing);
    progress_->setValue(static_cast<int>(100 * jobs_.back().share));
  }
  for (QWidget* part : std::array<QWidget*, 3>{doing_, progress_, cancel_})
    part->setVisible(working);
  dismiss_->setHidden(told_->isHidden());
  setHidden(!working && told_->isHidden());
}

}  // namespace packwatch::ground::ui
