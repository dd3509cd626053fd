#pragma once

#include <QTimer>
#include <QWidget>

#include <functional>
#include <list>

#include "common/text/long_work.h"
#include "ground/wording/urgency.h"

class QProgressBar;
class QPushButton;

namespace packwatch::ground::ui {

class Text;

/// Runs long work beside the window, with its progress and a way to cancel it, and tells how it
/// went. It takes no room while it has nothing to say.
class JobBar final : public QWidget {
 public:
  using Finish = std::function<void()>;
  /// Runs on a thread of its own. What it returns then runs on the window's.
  using Work = std::function<Finish(const Pace&)>;

  JobBar();
  ~JobBar() override;

  /// Cancels any job that goes by the same words.
  void start(const QString& doing, Work work);
  void cancel(const QString& doing);
  bool busy() const;
  void tell(const QString& words, Urgency urgency = Urgency::normal);
  /// Runs `act`, and tells of any error that it throws. False if it threw one.
  bool attempt(const std::function<void()>& act);

 private:
  struct Job;

  void collect();
  void show_state();

  std::list<Job> jobs_;
  QTimer poll_;
  Text* told_;
  QPushButton* dismiss_;
  Text* doing_;
  QProgressBar* progress_;
  QPushButton* cancel_;
};

}  // namespace packwatch::ground::ui
