#include "ground/fronts/window/link_bar.h"

#include <QBoxLayout>
#include <QEvent>
#include <QLineEdit>
#include <QPushButton>
#include <QSettings>

#include <algorithm>

#include "common/text/input_error.h"
#include "ground/fronts/window/link_picker.h"
#include "ground/fronts/window/widgets/layout.h"
#include "ground/fronts/window/widgets/text.h"
#include "ground/session/session.h"
#include "ground/sources/import/pack_map.h"

namespace packwatch::ground::ui {

LinkBar::LinkBar(Session& session, QSettings& settings,
                 std::function<void(const QString&)> complain)
    : session_(session),
      settings_(settings),
      complain_(std::move(complain)),
      link_(new LinkPicker),
      map_(new QComboBox) {
  map_->setObjectName("bus_map");
  map_->setAccessibleName("What is on the bus");
  map_->setFixedWidth(130);
  map_->installEventFilter(this);
  list_maps({});
  QPushButton* connect_button = button("Connect", "connect");
  const auto connect_now = [this] { open_chosen(IfAbsent::refuse); };
  connect(connect_button, &QPushButton::clicked, this, connect_now);
  connect(link_->lineEdit(), &QLineEdit::returnPressed, this, connect_now);
  connect(link_, &QComboBox::editTextChanged, this, [this](const QString& text) {
    map_->setVisible(mentions_a_can_link(text.toStdString()));
  });
  QBoxLayout* layout = row(this);
  for (QWidget* part : std::array<QWidget*, 4>{caption("Link"), link_, map_, connect_button})
    layout->addWidget(part);
  map_->hide();
  link_->setEditText(qt(session_.link_states().names()));
  setFocusProxy(link_);
}

// A map may have been saved since the list was made.
bool LinkBar::eventFilter(QObject* watched, QEvent* event) {
  if (event->type() == QEvent::Enter || event->type() == QEvent::Show)
    list_maps(map_->currentData().toString());
  return QWidget::eventFilter(watched, event);
}

void LinkBar::list_maps(const QString& chosen) {
  map_->clear();
  map_->addItem("Packwatch car", "");
  for (const std::string& name : known_maps()) map_->addItem(qt(name), qt(name));
  map_->setCurrentIndex(std::max(0, map_->findData(chosen)));
}

void LinkBar::resume() {
  link_->setEditText(settings_.value("link").toString());
  list_maps(settings_.value("map").toString());
  if (!link_->currentText().isEmpty()) open_chosen(IfAbsent::wait);
}

void LinkBar::offer_links() {
  link_->setFocus();
  link_->showPopup();
}

void LinkBar::open_chosen(IfAbsent if_absent) {
  const QString chosen = link_->currentText().trimmed();
  const QString map_name = map_->isHidden() ? "" : map_->currentData().toString();
  std::vector<std::string> addresses;
  for (const QString& address : chosen.split(" + ")) addresses.push_back(address.toStdString());
  try {
    // A typing slip must not stop the recording.
    std::ranges::for_each(addresses, parse_link_address);
    const auto map =
        map_name.isEmpty() ? nullptr : open_map({map_name.toStdString()}, {}, addresses);
    session_.listen_to({});  // The new links may need the same ports.
    session_.listen_to(open_links(addresses, if_absent), map.get());
    // A capture is read once; it is not what the next start should listen to.
    if (!session_.links()[0].link->is_recording()) {
      settings_.setValue("link", chosen);
      settings_.setValue("map", map_name);
    }
    complain_({});
  } catch (const BadLinkAddress& error) {
    complain_(error.what());
  } catch (const InputError& error) {
    complain_(error.what());
  }
}

}  // namespace packwatch::ground::ui
