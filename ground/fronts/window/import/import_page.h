#pragma once

#include <functional>
#include <string>
#include <vector>

#include "ground/fronts/window/widgets/file_page.h"
#include "ground/view/import_view.h"

class QComboBox;
class QLineEdit;

namespace packwatch::ground::ui {

class ChannelChart;
class JobBar;
class MapForm;

/// From another maker's file to a log: the map on the left, and what it gives on the right.
class ImportPage final : public QWidget {
 public:
  struct Desk {
    JobBar& jobs;
    std::function<void(const FilePage::Request&)> ask;
    std::function<void(const QString&)> open_log;
  };

  explicit ImportPage(Desk desk);

  void begin(const QString& file);
  void add_dbc(const QString& file);

 private:
  QWidget* make_choices();
  /// With `known_first`, a map that fits is chosen in place of the proposal.
  void propose(bool known_first);
  void enable_editing(bool enabled);
  void preview();
  void import();
  void show_preview(const ImportView& view);
  /// Runs on any thread.
  std::function<PackMap()> map_maker() const;

  Desk desk_;
  std::string file_;
  std::vector<std::string> dbc_files_;
  Text* files_;
  QComboBox* map_;
  QComboBox* order_;
  MapForm* form_;
  QLineEdit* name_;
  QPushButton* import_;
  Text* summary_;
  Text* remarks_;
  ChannelChart* cells_;
  ChannelChart* sensors_;
};

}  // namespace packwatch::ground::ui
