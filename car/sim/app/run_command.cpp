#include "car/sim/app/run_command.h"

#include <fmt/core.h>

#include <QApplication>
#include <QElapsedTimer>
#include <QThread>
#include <QTimer>

#include <algorithm>
#include <cmath>
#include <exception>
#include <random>

#include "car/sim/app/link_sink.h"
#include "car/sim/app/panel.h"
#include "car/sim/bad_radio.h"
#include "car/sim/driver_display.h"
#include "car/sim/emulator/image.h"
#include "car/sim/scenario.h"
#include "car/sim/simulation.h"
#include "car/sim/trace.h"
#include "common/cli/display.h"
#include "common/fingerprint.h"
#include "common/text/strings.h"
#include "common/text/text_file.h"

namespace packwatch::sim {
namespace {

constexpr int slice_ms = 10;

/// Every link that the run goes to.
class Sinks final : public LinkSink {
 public:
  explicit Sinks(const std::vector<LinkAddress>& addresses) {
    for (const LinkAddress& address : addresses) sinks_.push_back(open_sink(address));
  }
  void write(Bytes bytes) override {
    for (const auto& sink : sinks_) sink->write(bytes);
  }
  void write_can(const CanFrame& frame) override {
    for (const auto& sink : sinks_) sink->write_can(frame);
  }
  void flush() override {
    for (const auto& sink : sinks_) sink->flush();
  }

 private:
  std::vector<std::unique_ptr<LinkSink>> sinks_;
};

/// Runs a simulation in slices, at a multiple of real time.
class Pace {
 public:
  Pace(Simulation& simulation, LinkSink& sink, double speed)
      : simulation_(simulation), sink_(sink), speed_(speed) {
    clock_.start();
  }

  /// Catches up with the clock, or works for one slice. False when the run is over.
  bool catch_up() {
    const qint64 start = clock_.elapsed();
    bool running = true;
    for (int steps = 1; running && behind(start); ++steps) {
      running = simulation_.step();
      if (steps % 256 == 0 && clock_.elapsed() - start > slice_ms) break;
    }
    sink_.flush();
    return running;
  }
  bool behind() const { return behind(clock_.elapsed()); }

 private:
  bool behind(qint64 real_ms) const {
    return static_cast<double>(simulation_.now().count) / speed_ <= static_cast<double>(real_ms);
  }

  Simulation& simulation_;
  LinkSink& sink_;
  double speed_;
  QElapsedTimer clock_;
};

void run_with_panel(Panel& panel, const Simulation& simulation, Pace& pace) {
  std::exception_ptr failure;  // An exception must not pass through Qt's event loop.
  QTimer timer;
  QObject::connect(&timer, &QTimer::timeout, [&] {
    try {
      if (!pace.catch_up()) QApplication::quit();
    } catch (...) {
      failure = std::current_exception();
      QApplication::quit();
    }
    panel.show_car(simulation.world(), simulation.observed());
  });
  timer.start(slice_ms);
  panel.show();
  QApplication::exec();
  if (failure) std::rethrow_exception(failure);
}

std::unique_ptr<QCoreApplication> make_application(bool windows) {
  static std::string name = "packwatch-sim";
  static char* argument = name.data();
  static int count = 1;
  if (!windows) return std::make_unique<QCoreApplication>(count, &argument);
  require_display("--panel", "Run it on a desktop, or leave it out");
  return std::make_unique<QApplication>(count, &argument);
}

}  // namespace

void run(const RunOptions& options) {
  std::vector<LinkAddress> addresses;
  std::ranges::transform(options.to, std::back_inserter(addresses), parse_link_address);
  const RadioFaults faults = parse_radio_faults(options.radio);
  const Profile profile = load_profile(options.profile);
  Fingerprint inputs;
  inputs.add(static_cast<std::int64_t>(digest(profile.config)), options.seed.value_or(1));

  std::unique_ptr<Stimulus> stimulus;
  std::function<void(bool)> pull_over;
  if (options.scenario.empty()) {
    std::string text = read_text_file(options.trace);
    inputs.add(text);
    auto trace = std::make_unique<Trace>(profile, options.trace, std::move(text));
    for (const std::string& warning : trace->warnings()) fmt::print(stderr, "{}\n", warning);
    stimulus = std::move(trace);
  } else {
    const Plot plot = find_plot(profile, options.scenario);
    inputs.add(plot.name);
    auto scenario =
        std::make_unique<Scenario>(profile, plot, !options.panel, options.seed.value_or(1));
    pull_over = [driven = scenario.get()](bool held) { driven->hold(held); };
    stimulus = std::move(scenario);
  }

  // A capture is the same every time. On a live link each run needs its own boot id, or a station
  // that heard the last run would take this one for a repeat of it.
  const bool to_file = std::ranges::all_of(addresses, [](const LinkAddress& address) {
    return address.kind == LinkAddress::Kind::file;
  });
  const auto boot_id = to_file || options.seed ? static_cast<std::uint32_t>(inputs.value() >> 16)
                                               : std::random_device{}();

  std::optional<Image> image;
  if (options.emulate) image = Image::for_profile(profile);
  const auto application = make_application(options.panel);
  Sinks sink{addresses};
  PanelControls controls{profile.config, *stimulus};
  DriverDisplay display{profile.config};
  BadRadio air{faults, options.seed.value_or(1), [&](Bytes bytes) { sink.write(bytes); }};
  Simulation simulation{profile,
                        controls,
                        {.radio =
                             [&](Bytes frame) {
                               options.radio.empty() ? sink.write(frame)
                                                     : air.send(frame, simulation.now());
                             },
                         .first_boot_id = boot_id,
                         .image = image ? &*image : nullptr,
                         .can =
                             [&](const CanFrame& frame) {
                               sink.write_can(frame);
                               if (options.panel) display.hear(frame);
                             }}};
  Pace pace{simulation, sink, options.speed.value_or(to_file && !options.panel ? INFINITY : 1)};

  if (options.panel) {
    Panel panel{profile, controls, display, pull_over};
    run_with_panel(panel, simulation, pace);
  } else {
    while (pace.catch_up()) {
      if (!pace.behind()) QThread::msleep(1);
    }
  }
  fmt::print(stderr, "Simulated {} of {}.\n", duration_text(simulation.now()), profile.name());
  if (!profile.config.model)
    fmt::print(stderr, "Its charge was only counted: the profile has no [model].\n");
}

void list_scenarios(const std::string& profile) {
  for (const Plot& plot : plots_for(load_profile(profile).config)) {
    fmt::print("{:<39} {}\n", plot.name, plot.summary);
  }
}

}  // namespace packwatch::sim
