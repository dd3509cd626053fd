#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <memory>
#include <span>

#include "car/sim/world/world.h"

namespace packwatch::sim {

using Micros = std::chrono::microseconds;

/// A chain of monitor chips, seen from the SPI bus. The emulators share no code with the drivers,
/// so a mistake in one is not hidden by the other. The cells power the chips, so their time and
/// their registers run on while the board is off.
class Chain {
 public:
  virtual ~Chain() = default;

  /// Whatever comes next happens at this time.
  void set_clock(Micros now) { now_ = now; }

  /// One protection cycle passes.
  virtual void advance() = 0;
  virtual void select() = 0;
  virtual std::uint8_t exchange(std::uint8_t sent) = 0;
  virtual void deselect() = 0;

  virtual void reset_device(std::size_t device) = 0;
  virtual int spi_mode() const = 0;
  /// The chips' own comparators have tripped.
  virtual bool fault_line() const { return false; }
  virtual CellMask bleeding() const = 0;

 protected:
  Micros now() const { return now_; }

 private:
  Micros now_{};
};

/// `config` and `world` must outlive these.
std::unique_ptr<Chain> make_bq76pl536_chain(const Config& config, const World& world);
std::unique_ptr<Chain> make_ltc681x_chain(const Config& config, const World& world);

/// One device for each monitor, wired to its share of the cells and the sensors.
template <class Device>
std::vector<Device> wired_devices(const Config& config, const World& world) {
  std::vector<Device> devices;
  const std::size_t count = config.hardware.devices;
  for (std::size_t i = 0; i < count; ++i) {
    const Share cells = share_of(world.cells.size(), count, i);
    const Share sensors = share_of(world.sensors.size(), count, i);
    devices.emplace_back(std::span{world.cells}.subspan(cells.first, cells.count),
                         std::span{world.sensors}.subspan(sensors.first, sensors.count),
                         config.hardware);
  }
  return devices;
}

/// What every kind of chain does alike.
template <class Device>
class ChainOf : public Chain {
 public:
  ChainOf(const Config& config, const World& world)
      : world_(world), devices_(wired_devices<Device>(config, world)) {}

  void advance() override { std::ranges::for_each(devices_, &Device::advance); }
  void reset_device(std::size_t device) override { devices_[device].power_on(); }

 protected:
  std::size_t fitted() const { return devices_.size() - (world_.monitor_missing ? 1 : 0); }

  const World& world_;
  std::vector<Device> devices_;
};

/// A chain of devices whose work takes time. The first `HeaderSize` bytes of a packet decide the
/// reply.
template <class Device, std::size_t HeaderSize>
class TimedChain : public ChainOf<Device> {
 public:
  using ChainOf<Device>::ChainOf;

  void advance() override {
    catch_up();
    ChainOf<Device>::advance();
  }

  void select() override {
    packet_.clear();
    reply_.clear();
  }

  std::uint8_t exchange(std::uint8_t sent) override {
    const std::size_t at = packet_.size();
    packet_.push_back(sent);
    if (at + 1 == HeaderSize) answer();
    // The data line is pulled up.
    return at >= HeaderSize && at - HeaderSize < reply_.size() ? reply_[at - HeaderSize] : 0xFF;
  }

  CellMask bleeding() const override {
    const std::size_t count = this->devices_.size();
    CellMask mask;
    for (std::size_t device = 0; device < count; ++device) {
      if (const std::uint32_t cells = this->devices_[device].bleeding(); cells != 0)
        mask |= CellMask{cells} << share_of(this->world_.cells.size(), count, device).first;
    }
    return mask;
  }

 protected:
  /// Fills reply_, once packet_ holds a header.
  virtual void answer() = 0;

  void catch_up() {
    for (Device& device : this->devices_) device.catch_up(this->now());
  }
  bool frozen(const Device& device) const {
    return this->world_.monitor_frozen && &device == &this->devices_[this->devices_.size() / 2];
  }

  std::vector<std::uint8_t> packet_;
  std::vector<std::uint8_t> reply_;
};

/// The share of a step that a filter has yet to pass on.
inline double unsettled(Micros elapsed, double time_constant_us) {
  const double constants = static_cast<double>(elapsed.count()) / time_constant_us;
  return constants > 20 ? 0 : std::exp(-std::max(constants, 0.0));
}

inline double thermistor_ohms(const Probe& probe, const Hardware& hardware) {
  if (probe.open) return 1e12;
  if (probe.shorted) return 0;
  const double kelvin = std::max(probe.value + 273.15, 100.0);
  return hardware.thermistor_ohm * std::exp(hardware.thermistor_beta * (1 / kelvin - 1 / 298.15));
}

/// The share of its supply that a pull-up of the thermistor's 25 °C resistance leaves across it.
inline double pulled_up(const Probe& probe, const Hardware& hardware) {
  const double ohms = thermistor_ohms(probe, hardware);
  return ohms / (ohms + hardware.thermistor_ohm);
}

/// The bleed current through the leads takes this from a cell that is measured while it bleeds.
inline constexpr double bleeding_error_v = 0.03;

inline double cell_volts(const Probe& cell) { return cell.shorted ? 0 : cell.value; }

}  // namespace packwatch::sim
