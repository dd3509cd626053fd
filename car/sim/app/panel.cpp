#include "car/sim/app/panel.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QGridLayout>
#include <QGroupBox>
#include <QLabel>
#include <QPushButton>
#include <QScreen>

namespace packwatch::sim {
namespace {

constexpr const char* red_lamp = "background: #d32222; color: white;";

void light(QLabel& lamp, bool on, const QString& text, const char* lit_style) {
  if (lamp.text() == text) return;
  lamp.setText(text);
  lamp.setStyleSheet(QString("border-radius: 6px; padding: 14px 4px; font-weight: bold; ") +
                     (on ? lit_style : "background: #30343a; color: #aab0b8;"));
}

}  // namespace

Panel::Panel(const Profile& profile, PanelControls& controls, const DriverDisplay& display,
             const std::function<void(bool)>& pull_over)
    : config_(profile.config),
      controls_(controls),
      display_(display),
      lamp_(new QLabel),
      strobe_(new QLabel),
      readout_(new QLabel),
      meters_(new QLabel(QString::fromStdString(display.text()))) {
  setWindowTitle(QString("Simulated car: %1").arg(QString::fromStdString(profile.name())));
  setAttribute(Qt::WA_ShowWithoutActivating);  // The keyboard stays with the station.
  auto* layout = new QGridLayout(this);
  layout->addWidget(make_dashboard(), 0, 0, 2, 1);
  layout->addWidget(make_controls(pull_over), 0, 1);
  layout->addWidget(make_injector(profile.config), 1, 1);

  // Bottom left, where it hides neither the temperatures nor the checklist of a station.
  const QRect desktop = screen()->availableGeometry();
  move(desktop.left() + 16, desktop.bottom() - sizeHint().height() - 48);
}

QWidget* Panel::make_dashboard() {
  auto* box = new QGroupBox("Dashboard");
  auto* lamps = new QHBoxLayout;
  for (QLabel* lamp : {lamp_, strobe_}) {
    lamp->setAlignment(Qt::AlignCenter);
    lamp->setMinimumWidth(130);
    lamps->addWidget(lamp);
  }
  lamp_->setObjectName("lamp");
  auto* layout = new QVBoxLayout(box);
  layout->addLayout(lamps);
  if (config_.shutdown) {
    auto* more = new QHBoxLayout;
    for (QLabel** lamp : {&light_, &bms_lamp_, &insulation_lamp_}) {
      more->addWidget(*lamp = new QLabel);
      (*lamp)->setAlignment(Qt::AlignCenter);
    }
    layout->addLayout(more);
  }
  layout->addWidget(readout_);
  if (config_.hardware.display_id) {
    meters_->setStyleSheet(
        "background: #14181c; color: #dfe6ec; padding: 5px; font: 11px 'DejaVu Sans Mono';");
    layout->addWidget(meters_);
  } else {
    meters_->setParent(box);
    meters_->hide();
  }
  return box;
}

QWidget* Panel::make_controls(const std::function<void(bool)>& pull_over) {
  auto* box = new QGroupBox("Controls on the car");
  auto* layout = new QVBoxLayout(box);

  auto* button = new QPushButton("&Reset button");
  button->setObjectName("reset_button");
  button->setMinimumHeight(44);
  connect(button, &QPushButton::pressed, this, [this] { controls_.set_button(true); });
  connect(button, &QPushButton::released, this, [this] { controls_.set_button(false); });
  layout->addWidget(button);

  const auto add_switch = [&](const char* label, const char* name, bool& state) {
    auto* toggle = new QCheckBox(label);
    toggle->setObjectName(name);
    toggle->setChecked(state);
    connect(toggle, &QCheckBox::toggled, this, [&state](bool on) { state = on; });
    layout->addWidget(toggle);
  };
  add_switch("&Main switch (off, then on, to start)", "main_switch", controls_.main_switch);
  add_switch("&Power to the board", "power", controls_.power);
  add_switch("&Charger plugged in", "charger", controls_.charger);
  add_switch("&External cut-off pushed", "cutoff", controls_.cutoff);
  if (config_.shutdown) add_switch("&Stop button pushed", "stop", controls_.stop_button);
  if (pull_over) {
    auto* toggle = new QCheckBox("&Driver pulls over");
    connect(toggle, &QCheckBox::toggled, this, pull_over);
    layout->addWidget(toggle);
  }
  return box;
}

QWidget* Panel::make_injector(const Config& config) {
  auto* faults = new QComboBox;
  faults->setObjectName("faults");
  for (const Fault fault : possible_troubles(config)) {
    const QString name = QString::fromUtf8(name_of(fault));
    faults->addItem(QString(name).replace('_', ' '), static_cast<int>(fault));
  }
  auto* inject = new QPushButton("&Inject");
  inject->setObjectName("inject");
  connect(inject, &QPushButton::clicked, this,
          [this, faults] { controls_.inject(static_cast<Fault>(faults->currentData().toInt())); });
  auto* withdraw = new QPushButton("&Withdraw");
  connect(withdraw, &QPushButton::clicked, this, [this] { controls_.withdraw_fault(); });

  auto* box = new QGroupBox("Fault injection");
  auto* buttons = new QHBoxLayout;
  buttons->addWidget(inject);
  buttons->addWidget(withdraw);
  auto* layout = new QVBoxLayout(box);
  layout->addWidget(faults);
  layout->addLayout(buttons);
  return box;
}

void Panel::show_car(const World& world, const Observed& car) {
  light(*lamp_, car.lamp, car.lamp ? "BATTERY FAULT" : "Lamp off", red_lamp);
  light(*strobe_, car.strobe, car.strobe ? "STROBE" : "Strobe off",
        "background: #fff6c8; color: black;");
  if (light_) {
    const bool red = car.light == Light::red;
    const char* const words = red ? "TS LIVE" : "TS safe";
    light(*light_, car.light != Light::unlit, car.light == Light::unlit ? "TS unlit" : words,
          red ? red_lamp : "background: #1d8a3c; color: white;");
    light(*bms_lamp_, car.bms_lamp, car.bms_lamp ? "BMS" : "BMS off", red_lamp);
    light(*insulation_lamp_, car.insulation_lamp, car.insulation_lamp ? "IMD" : "IMD off",
          red_lamp);
  }
  meters_->setText(QString::fromStdString(display_.text()));
  readout_->setText(QString("Contactors %1\n%2 km/h   %3 A   bus %4 V")
                        .arg(car.connected ? "closed" : "open")
                        .arg(world.speed.value, 0, 'f', 0)
                        .arg(car.current, 0, 'f', 1)
                        .arg(car.bus_voltage, 0, 'f', 1));
}

}  // namespace packwatch::sim
