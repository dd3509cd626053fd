#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "car/sim/chips/chain.h"

namespace packwatch::sim {
namespace {

enum Address : std::uint8_t {
  status = 0x00,
  module_result = 0x01,
  first_cell = 0x03,
  first_thermistor = 0x0F,
  alerts = 0x20,
  faults = 0x21,
  adc_control = 0x30,
  io_control = 0x31,
  balance = 0x32,
  balance_time = 0x33,
  convert = 0x34,
  shadow = 0x3A,
  address = 0x3B,
  reset = 0x3C,
  function = 0x40,
  cov = 0x42,
  cov_time = 0x43,
  cuv = 0x44,
  cuv_time = 0x45
};

std::uint8_t crc_of(std::span<const std::uint8_t> bytes) {
  unsigned crc = 0;
  for (const std::uint8_t byte : bytes) {
    // Multiplying by x² + x + 1 twice over folds the byte into the polynomial x⁸ + x² + x + 1.
    const unsigned once = (crc ^ byte) ^ (crc ^ byte) << 1 ^ (crc ^ byte) << 2;
    crc = (once ^ once >> 8 ^ (once >> 8) << 1 ^ (once >> 8) << 2) & 0xFF;
  }
  return static_cast<std::uint8_t>(crc);
}

class BqDevice {
 public:
  BqDevice(std::span<const Probe> cells, std::span<const Probe> sensors, const Hardware& hardware)
      : cells_(cells), sensors_(sensors), hardware_(&hardware) {
    power_on();
  }

  void power_on() {
    registers_ = {};
    registers_[alerts] = 0x80;
    registers_[faults] = 0x08;
    // Factory thresholds, which are too wide to protect a cell.
    std::ranges::copy(std::array<std::uint8_t, 8>{0x10, 0x80, 0x31, 0x81, 0x08, 0x81, 0x66, 0xFF},
                      registers_.begin() + function);
    unlocked_ = false;
  }

  int bus_address() const { return registers_[address] & 0x3F; }
  std::uint8_t read(std::size_t where) const {
    return where < registers_.size() ? registers_[where] : 0;
  }
  bool tripped() const { return (registers_[faults] & 3) != 0; }
  bool bleeding(std::size_t cell) const {
    return balance_left_ > 0_ms && (registers_[balance] >> cell & 1) != 0;
  }

  void write(std::uint8_t where, std::uint8_t value, bool frozen) {
    const bool was_unlocked = std::exchange(unlocked_, where == shadow && value == 0x35);
    if (where == reset && value == 0xA5) return power_on();
    if (where == convert) return frozen ? void() : measure();
    if (where == alerts || where == faults) {
      registers_[where] &= static_cast<std::uint8_t>(~value);
    } else if (where == address) {
      registers_[address] = value | 0x80;
      registers_[status] |= 0x80;
    } else if (where >= adc_control && where < registers_.size() &&
               (where < function || was_unlocked)) {
      if (where == balance && registers_[balance] == 0) {
        const std::uint8_t time = registers_[balance_time];
        balance_left_ = ((time & 0x80) != 0 ? 60_s : 1_s) * (time & 0x3F);
      }
      registers_[where] = value;
    }
  }

  void advance() {
    balance_left_ = std::max(0_ms, balance_left_ - cycle_period);
    bool over = false;
    bool under = false;
    for (std::size_t i = 0; i < 6U - (registers_[function] >> 2 & 3); ++i) {
      const double volts = i < cells_.size() ? cell_volts(cells_[i]) : 0;
      over |= volts > 2.0 + 0.05 * registers_[cov];
      under |= volts < 0.7 + 0.1 * registers_[cuv];
    }
    compare(over && registers_[cov] < 0x80, over_for_, cov_time, 1);
    compare(under && registers_[cuv] < 0x80, under_for_, cuv_time, 2);
  }

 private:
  void compare(bool beyond, Millis& since, Address delay, std::uint8_t flag) {
    since = beyond ? since + cycle_period : Millis{};
    const Millis unit = (registers_[delay] & 0x80) != 0 ? 100_ms : 0_ms;
    if (beyond && since >= unit * (registers_[delay] & 0x1F)) registers_[faults] |= flag;
  }

  void store(std::size_t where, double share_of_full_scale) {
    const long raw = std::lround(std::clamp(share_of_full_scale, 0.0, 1.0) * 16383);
    registers_[where] = static_cast<std::uint8_t>(raw >> 8);
    registers_[where + 1] = static_cast<std::uint8_t>(raw);
  }

  void measure() {
    std::array<double, 7> volts{};
    std::ranges::transform(cells_, volts.begin(), cell_volts);
    double module = 0;
    for (const double each : volts) module += each;
    // An open lead floats where it was, until a bleed resistor drags it across that cell.
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      if (bleeding(i)) volts[i] -= bleeding_error_v;
      if (!cells_[i].open) continue;
      if (bleeding(i)) {
        volts[i + 1] += std::exchange(volts[i], 0);
      } else if (bleeding(i + 1)) {
        volts[i] += std::exchange(volts[i + 1], 0);
      }
    }
    const std::uint8_t wanted = registers_[adc_control];
    for (std::size_t i = 0; i <= std::min(wanted & 7U, 5U); ++i)
      store(first_cell + 2 * i, volts[i] / 6.25);
    if ((wanted & 0x08) != 0)
      store(module_result, (registers_[function] & 0x10) != 0 ? module / 33.333 : 0);
    for (std::size_t i = 0; i < 2; ++i) {
      const bool connected = i < sensors_.size() && (registers_[io_control] >> i & 1) != 0;
      const double ratio = connected ? 1780 / (thermistor_ohms(sensors_[i], *hardware_) + 3570) : 0;
      if ((wanted >> (4 + i) & 1) != 0)
        store(first_thermistor + 2 * i, (ratio * 33046 - 2) / 16383);
    }
  }

  std::span<const Probe> cells_;
  std::span<const Probe> sensors_;
  const Hardware* hardware_;
  std::array<std::uint8_t, 0x48> registers_{};
  bool unlocked_ = false;
  Millis balance_left_;
  Millis over_for_;
  Millis under_for_;
};

class BqChain final : public ChainOf<BqDevice> {
 public:
  using ChainOf::ChainOf;

  int spi_mode() const override { return 1; }
  bool fault_line() const override { return std::ranges::any_of(devices_, &BqDevice::tripped); }

  CellMask bleeding() const override {
    CellMask mask;
    for (std::size_t device = 0; device < devices_.size(); ++device) {
      const Share cells = share_of(world_.cells.size(), devices_.size(), device);
      for (std::size_t i = 0; i < cells.count; ++i) {
        if (devices_[device].bleeding(i)) mask.set(cells.first + i);
      }
    }
    return mask;
  }

  void select() override {
    packet_.clear();
    talker_ = nullptr;
  }

  std::uint8_t exchange(std::uint8_t sent) override {
    if (packet_.size() < 3 || (packet_[0] & 1) != 0) {
      packet_.push_back(sent);
      return 0xFF;
    }
    if (packet_.size() == 3) {
      for (BqDevice& device : reachable()) {
        if (device.bus_address() == packet_[0] / 2) talker_ = &device;
      }
    }
    if (!talker_) return 0xFF;
    const std::size_t index = packet_.size() - 3;
    packet_.push_back(index < packet_[2] ? talker_->read(packet_[1] + index) : crc_of(packet_));
    return packet_.back();
  }

  void deselect() override {
    if (packet_.size() != 4 || (packet_[0] & 1) == 0 || crc_of(packet_) != 0) return;
    for (BqDevice& device : reachable()) {
      if (packet_[0] != 0x7F && device.bus_address() != packet_[0] / 2) continue;
      device.write(packet_[1], packet_[2],
                   world_.monitor_frozen && &device == &devices_[devices_.size() / 2]);
    }
  }

 private:
  /// A device with no address passes nothing on.
  std::span<BqDevice> reachable() {
    std::size_t count = 0;
    while (count < fitted() && devices_[count++].bus_address() != 0) {
    }
    return std::span{devices_}.first(count);
  }

  std::vector<std::uint8_t> packet_;
  const BqDevice* talker_ = nullptr;
};

}  // namespace

std::unique_ptr<Chain> make_bq76pl536_chain(const Config& config, const World& world) {
  return std::make_unique<BqChain>(config, world);
}

}  // namespace packwatch::sim
