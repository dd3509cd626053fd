#pragma once

#include <QWidget>

#include <functional>

#include "car/sim/app/panel_controls.h"
#include "car/sim/driver_display.h"

class QLabel;

namespace packwatch::sim {

/// The simulated car's own window. It belongs to the simulator's process, because the station can
/// never press the button.
class Panel final : public QWidget {
 public:
  /// `pull_over` is empty if the speed comes from a trace.
  Panel(const Profile& profile, PanelControls& controls, const DriverDisplay& display,
        const std::function<void(bool)>& pull_over);

  void show_car(const World& world, const Observed& car);

 private:
  QWidget* make_dashboard();
  QWidget* make_controls(const std::function<void(bool)>& pull_over);
  QWidget* make_injector(const Config& config);

  const Config& config_;
  PanelControls& controls_;
  const DriverDisplay& display_;
  QLabel* lamp_;
  QLabel* strobe_;
  QLabel* readout_;
  QLabel* meters_;
  QLabel* light_ = nullptr;  ///< This and the next two are for a car with a shutdown circuit.
  QLabel* bms_lamp_ = nullptr;
  QLabel* insulation_lamp_ = nullptr;
};

}  // namespace packwatch::sim
