#pragma once

#include <QMainWindow>

#include <functional>
#include <optional>
#include <tuple>

#include "common/fault.h"
#include "ground/fronts/window/widgets/theme.h"
#include "ground/view/bell.h"
#include "ground/view/redraw_pace.h"

class QLineEdit;
class QPushButton;
class QSettings;
class QStackedWidget;
class QTabBar;

namespace packwatch::ground {
class Session;
struct StatusView;
enum class Freshness;
}  // namespace packwatch::ground

namespace packwatch::ground::ui {

class Banner;
class LinkBar;
class ReviewTab;
class Tab;
class Text;

/// The banner, the tabs and the controls that they share. It shows no dialogs.
class MainWindow final : public QMainWindow {
 public:
  using Sound = std::function<void(Severity)>;

  /// `session` and `settings` must outlive the window.
  MainWindow(Session& session, QSettings& settings, Sound sound);
  ~MainWindow() override;

  /// Connects to the link that was last chosen, if one was.
  void resume_link();
  /// Puts a problem under the banner, until the next thing that someone does.
  void complain(const QString& cause_and_remedy);

  /// Opens a file in the Review tab.
  void review(const QString& path);
  /// Whether any long work is under way.
  bool busy() const;
  /// Whether it was closed in order to start the demo, which has a log of its own.
  bool wants_demo() const { return wants_demo_; }

 private:
  bool eventFilter(QObject* watched, QEvent* event) override;
  void changeEvent(QEvent* event) override;
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;
  void show_tab(Tab* tab);
  void choose_log();
  QLayout* make_controls();
  void add_tab(const QString& name, Tab* tab);
  void add_shortcut(const char* keys, const std::function<void()>& action);
  void restore_layout();
  void save_layout();

  void acknowledge();
  void set_look(Look look);
  /// Everything, at once.
  void refresh();
  /// The banner and the bell at once, and the rest if it is due or there is news.
  void follow_session();
  void show_details(const StatusView& status);

  Session& session_;
  QSettings& settings_;
  Sound sound_;
  Bell bell_;
  RedrawPace details_pace_{250_ms};  ///< Nobody reads numbers that change more often.
  /// What the tabs must never be behind the banner in.
  std::tuple<Urgency, Freshness, FaultSet, std::optional<Severity>> news_;
  Look look_ = Look::dark;

  Banner* banner_;
  Text* complaint_;
  QTabBar* tab_bar_;
  QStackedWidget* tabs_;
  bool wants_demo_ = false;
  Tab* welcome_;
  ReviewTab* review_;
  LinkBar* link_;
  QLineEdit* operator_;
  QPushButton* look_button_;
  Text* log_status_;
  Text* link_status_;
};

}  // namespace packwatch::ground::ui
