#pragma once

#include "car/drivers/ltc681x_link.h"
#include "car/drivers/monitor.h"

namespace packwatch::car {

/// A daisy chain of LTC6811 or LTC6813 monitors. A scan measures the cells, then the thermistors,
/// then does half of the open-wire test: pulling up in one scan, and down in the next.
/// Thermistors are on GPIO1 to GPIO3, through 4-to-1 multiplexers that GPIO4 and GPIO5 address.
class Ltc681x final : public Monitor {
 public:
  Ltc681x(const Config& config, Spi& spi);

 private:
  struct Cell {
    std::int16_t measured = 0;
    std::array<std::int16_t, 2> shift{};  ///< Of its reading in the test: pulling down, then up.
    std::array<bool, 2> zero{};           ///< Whether the test took it to zero.
  };

  bool set_up(int step) override;
  void scan(int step, Inputs& inputs) override;

  void read_cells(int part, bool test, Inputs& inputs);
  void take_cells(std::size_t device, std::size_t group, const ltc::Group& words, bool test,
                  Inputs& inputs);
  void report_cells(Inputs& inputs);
  void report_open_leads(Inputs& inputs) const;
  void read_thermistors(std::size_t bank, Inputs& inputs);
  void configure(std::size_t bank);
  void check_configuration(Inputs& inputs);
  void check_alive(Inputs& inputs);
  void condemn(std::size_t device, Validity why, Inputs& inputs);
  void condemn_as_reset(std::size_t device, Inputs& inputs);
  bool trusted(std::size_t device) const { return !trouble_[device] && !last_trouble_[device]; }
  bool lead_open(const Share& cells, std::size_t lead) const;

  ltc::Link link_;
  LtcPlan plan_;
  std::array<Cell, max_cells> cells_{};
  /// The devices that failed in this scan, and in the last, on whose tests this one rests.
  std::bitset<ltc::most_devices> trouble_;
  std::bitset<ltc::most_devices> last_trouble_;
  std::bitset<ltc::most_devices> was_reset_;
};

}  // namespace packwatch::car
