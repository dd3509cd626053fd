#include "car/sim/circuit/circuit.h"

#include <algorithm>
#include <utility>

namespace packwatch::sim {
namespace {

using car::Contactor;
using car::Input;
using car::Output;

/// The CAN controller's transmit mailboxes, and the depth of its receive queue.
constexpr int can_slots = 3;
/// The first byte of a reply that holds data, for either kind of chip.
constexpr std::size_t first_reply_byte = 5;
/// The image's SPI clock, and the time that it takes over chip select for each packet.
constexpr std::int64_t spi_hz = 656'250;
constexpr Micros between_packets{6};

}  // namespace

Circuit::Circuit(const Profile& profile, const World& world, std::uint32_t first_boot_id,
                 ByteSink radio, CanSink can)
    : config_(profile.config),
      world_(world),
      next_boot_id_(first_boot_id),
      speed_(config_.hardware),
      switchgear_(config_),
      backup_(profile.backups),
      radio_(std::move(radio)),
      can_(std::move(can)) {
  if (config_.shutdown) shutdown_.emplace(*config_.shutdown);
  if (config_.hardware.monitor == MonitorChip::bq76pl536a) {
    chain_ = make_bq76pl536_chain(config_, world);
  } else if (config_.hardware.monitor != MonitorChip::dividers) {
    chain_ = make_ltc681x_chain(config_, world);
  }
}

void Circuit::advance() {
  microseconds_ += static_cast<std::uint32_t>(cycle_period.count * 1000);
  starved_for_ += cycle_period;
  flash_.worn = world_.flash_worn;
  if (chain_) advance_monitors();
  advance_switchgear();
  advance_links();
}

void Circuit::advance_monitors() {
  cycle_began_ += std::chrono::milliseconds{cycle_period.count};
  wait_until({});
  chain_->advance();
  if (monitor_reset_.rises(world_.monitor_reset))
    chain_->reset_device(config_.hardware.devices / 2U);
  glitch_pending_ |= monitor_glitch_.rises(world_.monitor_glitch);
  car_.bleeding = chain_->bleeding();
}

void Circuit::advance_switchgear() {
  car_.backup_tripped = backup_.advance(world_, car_) || (chain_ && chain_->fault_line());
  if (shutdown_) {
    shutdown_->advance(world_, outputs_.has(Output::healthy), car_);
    insulation_.advance(world_, config_.shutdown->least_insulation);
  }
  car::Contactors energised;
  if (world_.power && !world_.cutoff && !car_.backup_tripped && car_.open_links.empty()) {
    energised.set(Contactor::negative, outputs_.has(Output::negative));
    energised.set(Contactor::precharge, outputs_.has(Output::precharge));
    energised.set(Contactor::positive, outputs_.has(Output::positive));
  }
  switchgear_.advance(cycle_period, energised, world_, car_);
  car_.supplemental_current =
      outputs_.has(Output::supplemental) ? world_.supplemental_demand.value : 0;
}

void Circuit::advance_links() {
  const double bytes_per_cycle = config_.hardware.radio_baud / 10.0 * cycle_period.si();
  radio_credit_ = std::min(radio_credit_, 1.0) + bytes_per_cycle;
  can_room_ = world_.can_dead ? 0 : can_slots;
  const std::optional<CanFrame> frame = speed_.advance(world_.speed);
  if (frame && !world_.can_dead && can_inbox_.size() < can_slots) can_inbox_.push_back(*frame);
  car_.charger_command_age += cycle_period;
  if (++cycles_ % 200 == 0 && world_.charger_status && !world_.can_dead &&
      can_inbox_.size() < can_slots) {
    can_inbox_.push_back(*world_.charger_status);
  }
}

void Circuit::reset_processor(Reason cause) {
  write_pins({});
  reset_cause_ = cause;
  failed_.set(BoardPart::clock, world_.crystal_dead);
  starved_for_ = {};
  frame_.clear();
  can_inbox_.clear();
  if (world_.store_damaged && world_.power) flash_.damage();
}

car::InputPins Circuit::read_pins() {
  const std::uint32_t closed_links = (~car_.open_links.bits() >> 1) % (1U << shutdown_link_count);
  auto pins = car::InputPins::from_bits(
      shutdown_ ? closed_links << static_cast<int>(Input::first_link_closed) : 0);
  pins.set(Input::negative_closed, car_.closed.has(Contactor::negative));
  pins.set(Input::precharge_closed, car_.closed.has(Contactor::precharge));
  pins.set(Input::positive_closed, car_.closed.has(Contactor::positive));
  pins.set(Input::reset_button, world_.reset_button);
  pins.set(Input::main_switch, world_.main_switch);
  pins.set(Input::charger, world_.charger);
  pins.set(Input::cutoff_released, !world_.cutoff);
  pins.set(Input::backup_tripped, car_.backup_tripped);
  pins.set(Input::wheel_sensor_ok, !world_.speed.open && !world_.speed.shorted);
  pins.set(Input::braking_hard, world_.braking_hard);
  pins.set(Input::light_green, car_.light == Light::green);
  pins.set(Input::light_red, car_.light == Light::red);
  return pins;
}

void Circuit::write_pins(car::OutputPins high) {
  outputs_ = high;
  car_.lamp = high.has(Output::lamp);
  car_.charger_relay = high.has(Output::charger_relay);
  car_.strobe = high.has(Output::strobe);
  car_.supplemental_connected = high.has(Output::supplemental);
  car_.fan = high.has(Output::fan);
}

std::optional<std::int32_t> Circuit::sample(car::Analog channel) {
  return analog_level(channel, config_, world_, car_);
}

void Circuit::select(bool selected) {
  spi_bytes_ = 0;
  if (!chain_ || world_.monitors_silent || world_.monitors_stuck) return;
  selected ? chain_->select() : chain_->deselect();
}

std::uint8_t Circuit::exchange(std::uint8_t sent) {
  if (world_.monitors_stuck) return 0;
  if (!chain_ || world_.monitors_silent) return 0xFF;
  const std::uint8_t reply = chain_->exchange(sent);
  if (spi_bytes_++ != first_reply_byte) return reply;
  const bool spoilt =
      world_.monitors_corrupt || (reply != 0xFF && std::exchange(glitch_pending_, false));
  return spoilt ? reply ^ 0x10 : reply;
}

void Circuit::wait_until(Micros into_cycle) {
  now_ = std::max(now_, cycle_began_ + into_cycle);
  if (chain_) chain_->set_clock(now_);
}

bool Circuit::transfer(std::span<std::uint8_t> bytes) {
  select(true);
  for (std::uint8_t& byte : bytes) byte = exchange(byte);
  wait_until(bus_time() + Micros{std::ssize(bytes) * 8'000'000 / spi_hz});
  select(false);
  wait_until(bus_time() + between_packets);
  return true;
}

bool Circuit::radio_ready() const { return radio_credit_ >= 1 && !world_.radio_jammed; }

bool Circuit::radio_put(std::uint8_t byte) {
  if (!radio_ready()) return false;
  radio_credit_ -= 1;
  frame_.push_back(byte);
  if (byte == 0 && frame_.size() > 1) {
    if (outputs_.has(Output::radio_power) && !flash_.cut()) radio_(frame_);
    frame_.clear();
  }
  return true;
}

bool Circuit::can_send(const CanFrame& frame) {
  if (!can_has_room() || flash_.cut()) return false;
  --can_room_;
  if (frame.id == elcon_command_id) {
    car_.charger_command = frame;
    car_.charger_command_age = {};
  } else if (config_.hardware.display_id && frame.id == *config_.hardware.display_id + 2) {
    car_.allowed_current = static_cast<std::int16_t>(frame.data[6] | frame.data[7] << 8) / 10.0;
  }
  if (can_) can_(frame);
  return true;
}

std::optional<CanFrame> Circuit::can_receive() {
  if (can_inbox_.empty()) return std::nullopt;
  const CanFrame frame = can_inbox_.front();
  can_inbox_.pop_front();
  return frame;
}

}  // namespace packwatch::sim
