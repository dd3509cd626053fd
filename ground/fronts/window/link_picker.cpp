#include "ground/fronts/window/link_picker.h"

#include <QAbstractItemView>
#include <QLineEdit>

#include "ground/sources/link/link.h"

namespace packwatch::ground::ui {

LinkPicker::LinkPicker() {
  setObjectName("link");
  setAccessibleName("Link");
  setToolTip("To merge two links, put \" + \" between them");
  setEditable(true);
  setInsertPolicy(NoInsert);
  setCompleter(nullptr);
  setMinimumWidth(240);
  setSizeAdjustPolicy(AdjustToMinimumContentsLengthWithIcon);
  lineEdit()->setPlaceholderText("serial:/dev/ttyUSB0@57600");
  connect(this, &QComboBox::activated, this,
          [this](int index) { setEditText(itemData(index).toString()); });
  list_links();
}

void LinkPicker::showPopup() {
  list_links();
  view()->setMinimumWidth(view()->sizeHintForColumn(0) + 16);
  QComboBox::showPopup();
}

void LinkPicker::list_links() {
  const QString typed = currentText();
  clear();
  for (const LinkChoice& port : link_choices()) {
    addItem((port.link + "   " + port.description).trimmed(), port.link);
  }
  addItem("udp:127.0.0.1:5005   From this computer", "udp:127.0.0.1:5005");
  addItem("udp:0.0.0.0:5005   From the network", "udp:0.0.0.0:5005");
  addItem("tritium:239.255.60.60   CAN-Ethernet bridge", "tritium:239.255.60.60");
  setCurrentIndex(-1);
  setEditText(typed);
}

}  // namespace packwatch::ground::ui
