#include "car/sim/emulator/emulator.h"

#include <algorithm>
#include <utility>

#include "car/sim/emulator/core.h"
#include "car/sim/emulator/image.h"

namespace packwatch::sim {
namespace {

constexpr std::uint8_t untouched = 0xA5;
constexpr std::size_t reset_vector = 1;
constexpr std::size_t hard_fault_vector = 3;

class Emulator final : public Processor {
 public:
  Emulator(const Image& image, const Hardware& hardware, Circuit& circuit)
      : circuit_(circuit),
        core_(Core::lease(image.flash())),
        clock_(core_->clock),
        peripherals_(hardware, circuit, clock_) {
    std::ranges::fill(core_->ram, untouched);
  }

  void reset() override {
    note_stack_depth();
    if (circuit_.reset_cause() == Reason::power_on) std::ranges::fill(core_->ram, untouched);
    peripherals_.reset();
    clock_ = std::min(clock_, step_end_);
    enter(reset_vector);
    cycle_start_.reset();
    cycles_ = 0;
  }

  void run(bool hung) override {
    clock_ = std::max(clock_, step_end_);
    step_end_ += Peripherals::clocks_per_cycle;
    if (peripherals_.watchdog_expired() && !circuit_.world().watchdog_dead) {
      restart(Reason::watchdog);
      hung = false;
    }
    if (hung) return;
    peripherals_.tick(step_end_ - Peripherals::clocks_per_cycle);
    while (clock_ < step_end_ && (!sleeping_ || peripherals_.wakes_processor())) execute();
  }

  void crash() override {
    enter(hard_fault_vector);
    execute();
  }

  Effort effort() const override {
    Effort effort = effort_;
    effort.deepest_stack = std::max(effort.deepest_stack, stack_depth());
    return effort;
  }

 private:
  void enter(std::size_t vector) {
    core_->enter(vector);
    sleeping_ = false;
  }

  void restart(Reason cause) {
    circuit_.reset_processor(cause);
    reset();
  }

  /// Until the image sleeps or fails.
  void execute() {
    if (!cycle_start_) cycle_start_ = {core_->instructions(), clock_};
    // Work that runs over is finished, and the next cycle starts late. An endless loop is stopped.
    const Core::Stop stop = core_->run(peripherals_, 8 * Peripherals::clocks_per_cycle);
    sleeping_ = stop == Core::Stop::asleep;
    if (peripherals_.reset_requested()) return restart(Reason::software);
    if (stop == Core::Stop::fault) return enter(hard_fault_vector);
    if (!sleeping_) return;

    const auto [instructions, clock] = *std::exchange(cycle_start_, std::nullopt);
    if (cycles_++ == 0 || peripherals_.take_erased()) return;
    effort_.worst_instructions =
        std::max(effort_.worst_instructions, core_->instructions() - instructions);
    effort_.worst_clocks = std::max(effort_.worst_clocks, clock_ - clock);
  }

  std::size_t stack_depth() const {
    const auto stack = core_->stack();
    return static_cast<std::size_t>(
        stack.end() - std::ranges::find_if(stack, [](auto byte) { return byte != untouched; }));
  }
  void note_stack_depth() { effort_ = effort(); }

  Circuit& circuit_;
  Core::Lease core_;
  std::int64_t& clock_;
  std::int64_t step_end_ = 0;
  Peripherals peripherals_;
  bool sleeping_ = false;

  std::optional<std::pair<std::int64_t, std::int64_t>> cycle_start_;  ///< Instructions and clock.
  std::int64_t cycles_ = 0;
  Effort effort_;
};

}  // namespace

std::unique_ptr<Processor> make_emulator(const Image& image, const Hardware& hardware,
                                         Circuit& circuit) {
  return std::make_unique<Emulator>(image, hardware, circuit);
}

}  // namespace packwatch::sim
