#include "car/sim/host_processor.h"

#include "car/controller.h"

namespace packwatch::sim {
namespace {

class HostProcessor final : public Processor {
 public:
  HostProcessor(const Config& config, Circuit& circuit) : config_(config), circuit_(circuit) {}

  void reset() override {
    controller_ = std::make_unique<car::Controller>(config_, circuit_);
    stalled_for_ = {};
  }

  void run(bool hung) override {
    stalled_for_ = stalled_for_ - cycle_period;
    if (stalled_for_ > 0_ms) return;
    if (hung) {
      const bool bites =
          circuit_.starved_for() >= car::watchdog_timeout && !circuit_.world().watchdog_dead;
      if (!bites) return;
      restart(Reason::watchdog);
    }
    const auto erases = circuit_.flash_model().erases;
    controller_->cycle();
    controller_->idle();
    if (circuit_.flash_model().erases != erases) stalled_for_ = FlashModel::erase_time;
  }

  void crash() override { restart(Reason::hard_fault); }

 private:
  void restart(Reason cause) {
    circuit_.reset_processor(cause);
    reset();
  }

  const Config& config_;
  Circuit& circuit_;
  std::unique_ptr<car::Controller> controller_;
  Millis stalled_for_;
};

}  // namespace

std::unique_ptr<Processor> make_host_processor(const Config& config, Circuit& circuit) {
  return std::make_unique<HostProcessor>(config, circuit);
}

}  // namespace packwatch::sim
