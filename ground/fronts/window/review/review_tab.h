#pragma once

#include <memory>
#include <vector>

#include "ground/fronts/window/widgets/file_page.h"
#include "ground/fronts/window/widgets/tab.h"
#include "ground/view/open_run.h"

class QMenu;
class QPushButton;
class QStackedWidget;

namespace packwatch::ground::ui {

class ImportPage;
class JobBar;
class PlotsPage;
class ReplayPage;
class TrendsPage;

/// Any log, and by default the one being recorded. It reads through a connection of its own, so the
/// recording never waits for it.
class ReviewTab final : public Tab {
 public:
  explicit ReviewTab(const TabContext& context);
  ~ReviewTab() override;

  /// A log or, to import it, anything else.
  void open(const QString& path);
  void choose_log();
  void refresh() override;
  bool busy() const;

 private:
  QLayout* make_toolbar();
  void list_recent(QMenu& menu);
  void ask(const FilePage::Request& request);
  void show_page(QWidget* page);
  void adopt(std::shared_ptr<History> history);
  void take_in_changes();
  void start_analysis();
  void compare_with(const QString& path);
  void show_trends(const QStringList& paths);
  bool add_note(const std::string& text);
  bool is_live() const;

  Session& session_;
  QSettings& settings_;
  std::function<std::string()> operator_name_;
  OpenRun run_;
  bool asked_for_a_log_ = false;
  Millis refreshed_at_;
  Millis analysed_at_;
  JobBar* jobs_;
  QStackedWidget* pages_;
  Text* empty_;
  PlotsPage* plots_;
  FilePage* files_;
  TrendsPage* trends_;
  ImportPage* import_;
  QWidget* before_files_ = nullptr;
  ReplayPage* replay_ = nullptr;
  Text* name_;
  QPushButton* back_;
  std::vector<QPushButton*> need_a_log_;
};

}  // namespace packwatch::ground::ui
