#include "car/drivers/bq76pl536.h"

#include <algorithm>

#include "car/drivers/analog.h"

namespace packwatch::car {
namespace {

using bq::broadcast;
using bq::Register;

constexpr std::uint8_t reset_key = 0xA5;
constexpr std::uint8_t convert_everything = 0x3D;
constexpr std::uint8_t both_thermistors = 0x03;
constexpr std::uint8_t measure_module = 0x10;
constexpr std::uint8_t threshold_off = 0x80;
/// The chip stops bleeding by itself after this many seconds, if the firmware does not.
constexpr std::uint8_t bleed_seconds = 1;

constexpr Millivolts collapsed = 500_mV;
constexpr Millivolts module_tolerance = 200_mV;
constexpr std::int32_t disconnected_raw = 20;

std::uint8_t address_of(std::size_t device) { return static_cast<std::uint8_t>(device + 1); }

struct Threshold {
  std::uint8_t level = threshold_off;
  std::uint8_t delay = 0;
};

/// The chip's own comparator backs the firmware up: one step beyond the limit, and a little later.
Threshold threshold_for(const Limits& limits, Fault fault) {
  for (const Limit<Millivolts>& limit : limits.voltage) {
    if (limit.fault != fault || limit.place != Place::cell || limit.passive) continue;
    const int level = fault == Fault::over_voltage
                          ? std::clamp<std::int32_t>((limit.trip.count - 2000) / 50 + 1, 0, 0x3C)
                          : std::clamp<std::int32_t>((limit.trip.count - 701) / 100, 0, 26);
    const std::int64_t tenths = std::min<std::int64_t>(limit.deadline.count / 100 + 2, 31);
    return {static_cast<std::uint8_t>(level), static_cast<std::uint8_t>(0x80 | tenths)};
  }
  return {};
}

}  // namespace

// A reset reaches only the addressed devices and the next one, so each round goes one deeper.
bool Bq76pl536::set_up(int step) {
  const auto round = static_cast<std::size_t>(step);
  if (round < devices()) {
    link_.write(broadcast, Register::reset, reset_key);
    for (std::size_t device = 0; device <= round; ++device) {
      link_.write(bq::unassigned, Register::address_control, address_of(device));
    }
    return false;
  }
  if (round < 2 * devices()) {
    configure(round - devices());
    return false;
  }
  link_.write(broadcast, Register::adc_control, convert_everything);
  link_.write(broadcast, Register::io_control, both_thermistors);
  link_.write(broadcast, Register::balance_time, bleed_seconds);
  clear(Register::alert_status);
  clear(Register::fault_status);
  return true;
}

void Bq76pl536::configure(std::size_t device) {
  const std::uint8_t address = address_of(device);
  const Threshold over = threshold_for(config_.limits, Fault::over_voltage);
  const Threshold under = threshold_for(config_.limits, Fault::under_voltage);
  const std::size_t unused_inputs = 6 - cells_of(device).count;
  link_.write_protected(address, Register::function_config,
                        static_cast<std::uint8_t>(measure_module | unused_inputs << 2));
  link_.write_protected(address, Register::over_voltage, over.level);
  link_.write_protected(address, Register::over_voltage_time, over.delay);
  link_.write_protected(address, Register::under_voltage, under.level);
  link_.write_protected(address, Register::under_voltage_time, under.delay);
  devices_[device] = {};
}

void Bq76pl536::clear(Register flags) {
  link_.write(broadcast, flags, 0xFF);
  link_.write(broadcast, flags, 0x00);
}

void Bq76pl536::scan(int step, Inputs& inputs) {
  const int half = steps() / 2;
  const bool testing = step >= half;
  const int within = testing ? step - half : step;
  if (step == steps()) return;
  if (within == 0) {
    link_.write(broadcast, Register::adc_convert, 1);
    return;
  }
  if (within == 1) link_.write(broadcast, Register::balance_control, 0);

  const auto reading_steps = static_cast<std::size_t>(half - 1);
  const std::size_t each = (devices() + reading_steps - 1) / reading_steps;
  const std::size_t first = static_cast<std::size_t>(within - 1) * each;
  for (std::size_t device = first; device < std::min(first + each, devices()); ++device) {
    testing ? read_test(device, inputs) : read_measurement(device, inputs);
    set_bleeding(device);
  }
  if (!testing && first < devices() && first + each >= devices()) complete(inputs);

  // A whole cycle ahead of each conversion, so that the input filters settle.
  if (step == half - 1 || step == steps() - 1) {
    const std::uint8_t every_other_cell = odd_scan() ? 0x15 : 0x2A;
    link_.write(broadcast, Register::balance_control, testing ? 0 : every_other_cell);
    link_.write(broadcast, Register::io_control, testing ? both_thermistors : 0);
  }
}

void Bq76pl536::set_bleeding(std::size_t device) {
  const Share cells = cells_of(device);
  std::uint8_t mask = 0;
  for (std::size_t i = 0; i < cells.count; ++i) {
    if (bleeding_[cells.first + i]) mask |= static_cast<std::uint8_t>(1U << i);
  }
  if (mask != 0) link_.write(address_of(device), Register::balance_control, mask);
}

void Bq76pl536::read_measurement(std::size_t device, Inputs& inputs) {
  Device& known = devices_[device];
  const std::optional<bq::Results> results = link_.read_results(address_of(device));
  if (!results) return distrust(device, Validity::corrupt, inputs);
  known.cells = results->cells;
  if (known.health != Validity::valid) return distrust(device, known.health, inputs);

  const Share cells = cells_of(device);
  Millivolts sum;
  for (std::size_t i = 0; i < cells.count; ++i) sum += results->cells[i];
  if ((sum - results->module).magnitude() > module_tolerance) {
    return distrust(device, Validity::implausible, inputs);
  }
  for (std::size_t i = 0; i < cells.count; ++i) {
    const bool open = ((known.open[0] | known.open[1]) >> i & 1) != 0;
    report(inputs.cells[cells.first + i], open ? Validity::open : Reading{results->cells[i]});
  }
  const Share sensors = sensors_of(device);
  for (std::size_t i = 0; i < sensors.count; ++i) {
    report(inputs.sensors[sensors.first + i],
           thermistor(bq::thermistor_ohms(results->thermistors[i]), config_.hardware));
  }
}

void Bq76pl536::read_test(std::size_t device, Inputs& inputs) {
  Device& known = devices_[device];
  const std::optional<bq::Results> results = link_.read_results(address_of(device));
  known.health = Validity::corrupt;
  if (results) {
    known.health = results->thermistors[0] > disconnected_raw ? Validity::stale : Validity::valid;
  }
  if (known.health != Validity::valid) return distrust(device, known.health, inputs);

  const Share cells = cells_of(device);
  std::uint8_t& open = known.open[odd_scan() ? 1 : 0];
  open = 0;
  for (std::size_t i = odd_scan() ? 0 : 1; i < cells.count; i += 2) {
    if (results->cells[i] >= collapsed || known.cells[i] < collapsed) continue;
    // The cell on the other side of the open lead takes up the lost voltage.
    const bool lower_lead = i > 0 && results->cells[i - 1] > known.cells[i - 1] + collapsed;
    const std::size_t below_lead = lower_lead ? i - 1 : i;
    open |= static_cast<std::uint8_t>(3U << below_lead);
    inputs.cells[cells.first + below_lead] = {Validity::open};
  }
}

}  // namespace packwatch::car
