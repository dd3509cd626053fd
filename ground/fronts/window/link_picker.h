#pragma once

#include <QComboBox>

namespace packwatch::ground::ui {

/// A link to type, or to pick from the serial ports that are plugged in when the list opens.
class LinkPicker final : public QComboBox {
 public:
  LinkPicker();
  void showPopup() override;

 private:
  void list_links();
};

}  // namespace packwatch::ground::ui
