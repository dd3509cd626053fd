#include "car/drivers/ltc681x.h"

#include <utility>

#include "car/drivers/analog.h"

namespace packwatch::car {
namespace {

using ltc::Command;

constexpr std::uint8_t reference_on = 0x04;
constexpr std::uint8_t analog_inputs = 0x38;  // GPIO1 to GPIO3, with their pull-downs off.
constexpr std::uint16_t cleared = 0xFFFF;
constexpr std::int32_t thermistor_supply = 30'000;  // The second reference, in 100 µV.
constexpr int open_wire_shift_mv = 200;

}  // namespace

Ltc681x::Ltc681x(const Config& config, Spi& spi)
    : Monitor(config, 2),
      link_(spi, devices()),
      plan_(config.layout.cells, config.layout.sensors, config.hardware.devices) {}

bool Ltc681x::set_up(int step) {
  link_.wake_from_idle();
  link_.wake_from_sleep();
  if (static_cast<std::size_t>(step) + 1 < devices()) return false;
  was_reset_.reset();
  trouble_ = {};
  configure(0);
  return true;
}

void Ltc681x::scan(int step, Inputs& inputs) {
  const int first_aux = plan_.read_cycles;
  const int first_pull = first_aux + plan_.banks;
  if (step > plan_.cycles()) return;
  link_.wake_from_idle();

  if (step == 0) {
    last_trouble_ = std::exchange(trouble_, {});
    link_.send(Command::convert_cells);
    check_configuration(inputs);
  }
  if (step >= 1 && step <= first_aux) read_cells(step - 1, false, inputs);
  if (step == first_aux) report_cells(inputs);
  if (step > first_aux && step <= first_pull) {
    read_thermistors(static_cast<std::size_t>(step - first_aux - 1), inputs);
    configure(static_cast<std::size_t>((step - first_aux) % plan_.banks));
  }
  if (step >= first_aux && step < first_pull) link_.send(Command::convert_aux);
  if (step == first_pull) complete(inputs);
  if (step == first_pull + 1) check_alive(inputs);
  if (step == first_pull || step == first_pull + 1) {
    link_.send(odd_scan() ? Command::convert_pulling_up : Command::convert_pulling_down);
  }
  if (step > first_pull + 1) read_cells(step - first_pull - 2, true, inputs);
  if (step == plan_.cycles()) report_open_leads(inputs);
}

void Ltc681x::read_cells(int part, bool test, Inputs& inputs) {
  const auto each = static_cast<std::size_t>(plan_.groups / plan_.read_cycles);
  const std::size_t first = static_cast<std::size_t>(part) * each;
  for (std::size_t group = first; group < first + each; ++group) {
    const ltc::Groups reply = link_.read(ltc::read_cells[group]);
    for (std::size_t device = 0; device < devices(); ++device) {
      if (reply.sound[device]) {
        take_cells(device, group, reply.of[device], test, inputs);
      } else {
        condemn(device, Validity::corrupt, inputs);
      }
    }
  }
}

void Ltc681x::take_cells(std::size_t device, std::size_t group, const ltc::Group& words, bool test,
                         Inputs& inputs) {
  const Share cells = cells_of(device);
  for (std::size_t i = 3 * group; i < std::min(3 * group + 3, cells.count); ++i) {
    const std::uint16_t word = ltc::word_of(words, i % 3);
    if (word == cleared) return condemn_as_reset(device, inputs);
    const auto millivolts = static_cast<std::int16_t>((word + 5) / 10);
    Cell& cell = cells_[cells.first + i];
    if (test) {
      cell.shift[odd_scan() ? 1 : 0] = static_cast<std::int16_t>(millivolts - cell.measured);
      cell.zero[odd_scan() ? 1 : 0] = millivolts == 0 && cell.measured > open_wire_shift_mv;
    } else {
      cell.measured = millivolts;
    }
  }
}

// Lead n is at the top of the device's cell n. Each half of the test is held against its own
// scan's measurement, so that a real step in a cell's voltage is not taken for an open lead.
bool Ltc681x::lead_open(const Share& cells, std::size_t lead) const {
  if (lead == 0) return cells_[cells.first].zero[1];
  if (lead == cells.count) return cells_[cells.first + lead - 1].zero[0];
  const Cell& above = cells_[cells.first + lead];
  return above.shift[1] < -open_wire_shift_mv && above.shift[0] > open_wire_shift_mv;
}

void Ltc681x::report_cells(Inputs& inputs) {
  for (std::size_t device = 0; device < devices(); ++device) {
    const Share cells = cells_of(device);
    for (std::size_t i = 0; i < cells.count && trusted(device); ++i) {
      report(inputs.cells[cells.first + i], Reading{Millivolts{cells_[cells.first + i].measured}});
    }
  }
  report_open_leads(inputs);
}

void Ltc681x::report_open_leads(Inputs& inputs) const {
  for (std::size_t device = 0; device < devices(); ++device) {
    const Share cells = cells_of(device);
    for (std::size_t i = 0; i < cells.count && trusted(device); ++i) {
      if (lead_open(cells, i) || lead_open(cells, i + 1)) {
        inputs.cells[cells.first + i] = {Validity::open};
      }
    }
  }
}

void Ltc681x::read_thermistors(std::size_t bank, Inputs& inputs) {
  const ltc::Groups reply = link_.read(Command::read_aux_a);
  for (std::size_t device = 0; device < devices(); ++device) {
    if (!reply.sound[device]) condemn(device, Validity::corrupt, inputs);
    if (ltc::word_of(reply.of[device], 0) == cleared) condemn_as_reset(device, inputs);
    const Share sensors = sensors_of(device);
    for (std::size_t i = 3 * bank; i < std::min(3 * bank + 3, sensors.count) && trusted(device);
         ++i) {
      report(inputs.sensors[sensors.first + i],
             pulled_up_thermistor(ltc::word_of(reply.of[device], i % 3), thermistor_supply,
                                  config_.hardware));
    }
  }
}

// The chip's watchdog clears all this, and so ends the bleeding, 2 s after the last command.
void Ltc681x::configure(std::size_t bank) {
  ltc::Groups a;
  ltc::Groups b;
  for (std::size_t device = 0; device < devices(); ++device) {
    const Share cells = cells_of(device);
    std::uint32_t bleed = 0;
    for (std::size_t i = 0; i < cells.count; ++i) bleed |= bleeding_[cells.first + i] ? 1U << i : 0;
    const auto byte = [](std::size_t bits) { return static_cast<std::uint8_t>(bits); };
    a.of[device] = {byte(bank << 6 | analog_inputs | reference_on),
                    0,
                    0,
                    0,
                    byte(bleed),
                    byte(bleed >> 8 & 0x0F)};
    b.of[device] = {byte((bleed >> 8 & 0xF0) | 0x0F), byte(bleed >> 16)};
  }
  link_.write(Command::write_config_a, a);
  if (config_.hardware.monitor == MonitorChip::ltc6813 && bank == 0)
    link_.write(Command::write_config_b, b);
}

// A chip that restarts later in the scan shows it by its blank results.
void Ltc681x::check_configuration(Inputs& inputs) {
  const ltc::Groups reply = link_.read(Command::read_config_a);
  for (std::size_t device = 0; device < devices(); ++device) {
    if (reply.sound[device] && (reply.of[device][0] & reference_on) == 0) was_reset_[device] = true;
    if (was_reset_[device]) condemn_as_reset(device, inputs);
  }
}

// A constant reading is no fault, but registers that will not clear are frozen.
void Ltc681x::check_alive(Inputs& inputs) {
  link_.send(Command::clear_cells);
  const ltc::Groups reply = link_.read(ltc::read_cells[0]);
  for (std::size_t device = 0; device < devices(); ++device) {
    if (reply.sound[device] && ltc::word_of(reply.of[device], 0) != cleared) {
      condemn(device, Validity::stale, inputs);
    }
  }
}

void Ltc681x::condemn_as_reset(std::size_t device, Inputs& inputs) {
  was_reset_[device] = true;
  condemn(device, Validity::reset, inputs);
}

void Ltc681x::condemn(std::size_t device, Validity why, Inputs& inputs) {
  trouble_[device] = true;
  distrust(device, was_reset_[device] ? Validity::reset : why, inputs);
}

}  // namespace packwatch::car
