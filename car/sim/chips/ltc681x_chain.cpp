#include <algorithm>
#include <array>
#include <span>

#include "car/sim/chips/chain.h"

namespace packwatch::sim {
namespace {

constexpr std::size_t command_size = 4;
constexpr std::size_t slot_size = 8;
/// A pulse of this many bytes wakes a sleeping device; any pulse wakes an idle one.
constexpr std::size_t long_pulse = 40;
constexpr Millis sleeps_after = 2_s;

using Slot = std::array<std::uint8_t, slot_size>;

std::uint16_t pec_of(std::span<const std::uint8_t> bytes) {
  static const std::array<unsigned, 256> remainders = [] {
    std::array<unsigned, 256> table{};
    for (unsigned byte = 0; byte < table.size(); ++byte) {
      table[byte] = byte << 16;
      for (int bit = 23; bit >= 16; --bit)
        table[byte] ^= (table[byte] >> bit & 1) * (0x18B32U << (bit - 16));
    }
    return table;
  }();
  unsigned pec = 0x20;
  for (const std::uint8_t byte : bytes) pec = (pec << 8 & 0xFFFF) ^ remainders[pec >> 8 ^ byte];
  return static_cast<std::uint16_t>(pec);
}

bool sealed(std::span<const std::uint8_t> bytes) {
  return pec_of(bytes.first(bytes.size() - 2)) == (bytes[bytes.size() - 2] << 8 | bytes.back());
}

std::uint16_t counts(double volts) {
  return static_cast<std::uint16_t>(std::lround(std::clamp(volts, 0.0, 6.5) * 10'000));
}

class LtcDevice {
 public:
  LtcDevice(std::span<const Probe> cells, std::span<const Probe> sensors, const Hardware& hardware)
      : cells_(cells), sensors_(sensors), hardware_(&hardware) {
    power_on();
  }

  void power_on() {
    config_a_ = {0xF8};
    config_b_ = {0x0F};
    results_.fill(0xFFFF);
    aux_.fill(0xFFFF);
  }

  void advance() {
    link_up = false;
    converting_ = false;
    unheard_for_ += cycle_period;
    if (asleep || unheard_for_ < sleeps_after) return;
    asleep = true;
    power_on();
  }

  void wake() {
    asleep = false;
    link_up = true;
    unheard_for_ = std::min(unheard_for_, sleeps_after / 2);
  }

  void obey(unsigned command, bool frozen) {
    unheard_for_ = {};
    if (frozen || converting_) return;
    bleeds_through_ = (command & 0x10) != 0;
    if (command == 0x0711) results_.fill(0xFFFF);
    if ((command & 0x0668) == 0x0260) measure_cells(0);
    if ((command & 0x0628) == 0x0228) measure_cells((command & 0x40) != 0 ? 1 : -1);
    if ((command & 0x0678) == 0x0460) measure_aux();
  }

  void write(unsigned command, std::span<const std::uint8_t> slot) {
    if (!sealed(slot)) return;
    if (command == 0x0001) std::ranges::copy(slot, config_a_.begin());
    if (command == 0x0024) std::ranges::copy(slot, config_b_.begin());
  }

  std::optional<Slot> reply(unsigned command) const {
    constexpr std::array<unsigned, 6> cell_groups{0x04, 0x06, 0x08, 0x0A, 0x09, 0x0B};
    const auto group = std::ranges::find(cell_groups, command) - cell_groups.begin();
    const int groups = hardware_->monitor == MonitorChip::ltc6813 ? 6 : 4;
    if (command != 0x02 && command != 0x0C && group >= groups) return std::nullopt;

    Slot slot = config_a_;
    for (std::size_t i = 0; i < 3 && command != 0x02; ++i) {
      std::uint16_t word =
          command == 0x0C ? aux_[i] : results_[3 * static_cast<std::size_t>(group) + i];
      if (converting_ && converting_aux_ == (command == 0x0C)) word = 0xFFFF;
      slot[2 * i] = static_cast<std::uint8_t>(word);
      slot[2 * i + 1] = static_cast<std::uint8_t>(word >> 8);
    }
    const std::uint16_t pec = pec_of(std::span{slot}.first(6));
    slot[6] = static_cast<std::uint8_t>(pec >> 8);
    slot[7] = static_cast<std::uint8_t>(pec);
    return slot;
  }

  std::uint32_t bleeding() const {
    return config_a_[4] | (config_a_[5] & 0x0FU) << 8 | (config_b_[0] & 0xF0U) << 8 |
           (config_b_[1] & 3U) << 16;
  }

  bool asleep = true;
  bool link_up = false;

 private:
  /// `pull` is the direction of the open-wire current, which needs two conversions to show.
  void measure_cells(int pull) {
    pulls_ = pull * pulls_ > 0 ? pulls_ + pull : pull;
    const double drift = std::abs(pulls_) >= 2 ? pull : 0.1 * pull;
    std::array<double, 19> volts{};
    std::ranges::transform(cells_, volts.begin(), cell_volts);
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      if (bleeds_through_ && (bleeding() >> i & 1) != 0) volts[i] -= bleeding_error_v;
      if (!cells_[i].open) continue;
      volts[i] = i + 1 == cells_.size() && pulls_ <= -2 ? 0 : volts[i] + drift;
      volts[i + 1] -= drift;
    }
    std::transform(volts.begin(), volts.end() - 1, results_.begin(), counts);
    converting_ = true;
    converting_aux_ = false;
  }

  void measure_aux() {
    for (std::size_t pin = 0; pin < aux_.size(); ++pin) {
      const std::size_t sensor = 3 * static_cast<std::size_t>(config_a_[0] >> 6) + pin;
      const double share = sensor < sensors_.size() ? pulled_up(sensors_[sensor], *hardware_) : 1;
      aux_[pin] = (config_a_[0] >> (3 + pin) & 1) != 0 ? counts(3 * share) : 0;
    }
    converting_ = converting_aux_ = true;
  }

  std::span<const Probe> cells_;
  std::span<const Probe> sensors_;
  const Hardware* hardware_;
  Slot config_a_{};
  Slot config_b_{};
  std::array<std::uint16_t, 18> results_{};
  std::array<std::uint16_t, 3> aux_{};
  int pulls_ = 0;
  bool bleeds_through_ = false;
  bool converting_ = false;  ///< Until the next cycle.
  bool converting_aux_ = false;
  Millis unheard_for_;
};

class LtcChain final : public ChainOf<LtcDevice> {
 public:
  using ChainOf::ChainOf;

  int spi_mode() const override { return 3; }

  CellMask bleeding() const override {
    CellMask mask;
    for (std::size_t device = 0; device < devices_.size(); ++device) {
      if (devices_[device].bleeding() == 0) continue;
      mask |= CellMask{devices_[device].bleeding()}
              << share_of(world_.cells.size(), devices_.size(), device).first;
    }
    return mask;
  }

  void select() override {
    packet_.clear();
    command_.reset();
    listening_ = 0;
    while (listening_ < fitted() && devices_[listening_].link_up) ++listening_;
  }

  std::uint8_t exchange(std::uint8_t sent) override {
    const std::size_t position = packet_.size();
    packet_.push_back(sent);
    if (packet_.size() == command_size && sealed(packet_)) command_ = packet_[0] << 8 | packet_[1];
    if (position < command_size || !command_) return 0xFF;

    const std::size_t device = (position - command_size) / slot_size;
    const std::size_t byte = (position - command_size) % slot_size;
    if (byte == 0) reply_ = device < listening_ ? devices_[device].reply(*command_) : std::nullopt;
    return reply_ ? (*reply_)[byte] : 0xFF;
  }

  void deselect() override {
    for (std::size_t i = 0; i < listening_ && command_; ++i) {
      devices_[i].obey(*command_, world_.monitor_frozen && i == devices_.size() / 2);
      if (packet_.size() < command_size + slot_size * (i + 1)) continue;
      devices_[i].write(*command_, std::span{packet_}.last(slot_size * (i + 1)).first(slot_size));
    }
    if (listening_ == fitted()) return;
    LtcDevice& next = devices_[listening_];
    if (!next.asleep || packet_.size() >= long_pulse) next.wake();
  }

 private:
  std::vector<std::uint8_t> packet_;
  std::optional<unsigned> command_;
  std::optional<Slot> reply_;
  std::size_t listening_ = 0;
};

}  // namespace

std::unique_ptr<Chain> make_ltc681x_chain(const Config& config, const World& world) {
  return std::make_unique<LtcChain>(config, world);
}

}  // namespace packwatch::sim
