#pragma once

#include <QMenu>

#include <functional>

#include "ground/fronts/window/widgets/file_page.h"
#include "ground/fronts/window/widgets/job_bar.h"
#include "ground/view/open_run.h"

namespace packwatch {
class OutputFile;
}

namespace packwatch::ground::ui {

/// Everything that can be made of the log under review.
class SaveMenu final : public QMenu {
 public:
  using Ask = std::function<void(const FilePage::Request&)>;

  SaveMenu(OpenRun& run, JobBar& jobs, Ask ask, QWidget* parent);

 private:
  /// Runs on a thread of its own, with a History of its own.
  using Write = std::function<void(History&, OutputFile&, const Pace&)>;

  void list_choices();
  void offer(const QString& words, const QString& ending, const Write& write);

  OpenRun& run_;
  JobBar& jobs_;
  Ask ask_;
};

}  // namespace packwatch::ground::ui
