#pragma once

#include "car/drivers/bq76pl536_link.h"
#include "car/drivers/monitor.h"

namespace packwatch::car {

/// A stack of BQ76PL536A monitors. The first half of a scan measures. The chip has no self-test,
/// so the second half converts again with the thermistors disconnected and every other cell
/// bleeding: a frozen chip still shows its temperatures, and a cell with an open lead collapses.
class Bq76pl536 final : public Monitor {
 public:
  Bq76pl536(const Config& config, Spi& spi) : Monitor(config, 2), link_(spi) {}
  void fault_cleared() override { clear(bq::Register::fault_status); }

 private:
  struct Device {
    std::array<Millivolts, 6> cells{};
    std::array<std::uint8_t, 2> open{};  ///< Cells on an open lead, from the even and odd tests.
    Validity health = Validity::valid;   ///< As the last test found it.
  };

  bool set_up(int step) override;
  void scan(int step, Inputs& inputs) override;

  void configure(std::size_t device);
  void clear(bq::Register flags);
  void set_bleeding(std::size_t device);
  void read_measurement(std::size_t device, Inputs& inputs);
  void read_test(std::size_t device, Inputs& inputs);

  bq::Link link_;
  std::array<Device, max_monitors> devices_{};
};

}  // namespace packwatch::car
