#pragma once

#include <QWidget>

#include <functional>

class QComboBox;
class QSettings;

namespace packwatch::ground {
class Session;
enum class IfAbsent;
}  // namespace packwatch::ground

namespace packwatch::ground::ui {

class LinkPicker;

/// Chooses the link and, for a CAN link, the map of another maker's BMS.
class LinkBar final : public QWidget {
 public:
  /// `complain` is told what went wrong, or nothing if all is well.
  LinkBar(Session& session, QSettings& settings, std::function<void(const QString&)> complain);

  /// Connects to the link that was last chosen, if one was.
  void resume();
  /// Opens the list of links.
  void offer_links();

 private:
  bool eventFilter(QObject* watched, QEvent* event) override;
  void list_maps(const QString& chosen);
  void open_chosen(IfAbsent if_absent);

  Session& session_;
  QSettings& settings_;
  std::function<void(const QString&)> complain_;
  LinkPicker* link_;
  QComboBox* map_;
};

}  // namespace packwatch::ground::ui
