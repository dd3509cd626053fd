// What the window takes of the laptop's battery: the real programs, side by side, in real time.
#include <QProcess>
#include <QThread>

#include <ctime>
#include <list>

#include "tests/bench/bench.h"
#include "tests/bench/children.h"
#include "tests/support/running.h"

namespace packwatch::bench {
namespace {

constexpr unsigned long until_the_trends_are_full_s = 60;
constexpr unsigned long measured_s = 30;

/// One of our programs, with a laptop's screen and a home of its own.
class Metered {
 public:
  Metered(const std::string& program, const std::vector<std::string>& arguments) {
    const std::string screen = home_.write(
        "screen.json", R"({"screens": [{"name": "laptop", "width": 1366, "height": 808}]})");
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.insert("QT_QPA_PLATFORM", QString::fromStdString("offscreen:configfile=" + screen));
    for (const char* const folder : {"HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"})
      environment.insert(folder, QString::fromStdString(home_.path("")));
    QStringList words;
    for (const std::string& argument : arguments) words.append(QString::fromStdString(argument));
    process_.setProcessEnvironment(environment);
    process_.setWorkingDirectory(QString::fromStdString(home_.path("")));
    process_.start(QString::fromStdString(test::program_path(program)), words);
    if (!process_.waitForStarted()) throw std::runtime_error(program + " did not start");
  }
  ~Metered() {
    process_.kill();
    process_.waitForFinished();
  }

  void start_meter() {
    cpu_from_ = cpu_seconds();
    wall_from_ = steady_seconds();
  }
  /// Of one core, with every thread and the kernel's work for it.
  double percent() { return 100 * (cpu_seconds() - cpu_from_) / (steady_seconds() - wall_from_); }
  std::vector<test::Row> logged() const { return test::export_of(home_.path("run.db")); }

 private:
  double cpu_seconds() {
    clockid_t clock{};
    timespec time{};
    if (process_.waitForFinished(0) ||
        clock_getcpuclockid(static_cast<pid_t>(process_.processId()), &clock) != 0 ||
        clock_gettime(clock, &time) != 0) {
      throw std::runtime_error(process_.program().toStdString() +
                               " has stopped: " + process_.readAllStandardError().toStdString());
    }
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9;
  }

  test::Scratch home_;
  QProcess process_;
  double cpu_from_ = 0;
  double wall_from_ = 0;
};

void run_cpu() {
  std::list<Metered> all;
  const auto free_link = [] { return "udp:" + test::free_loopback_port(); };
  const auto window_on = [&](const std::string& link) -> Metered& {
    return all.emplace_back("packwatch",
                            std::vector<std::string>{"--from", link, "--log", "run.db"});
  };
  const auto car_link = [&](const std::string& profile) {
    const std::string link = free_link();
    all.emplace_back("packwatch-sim", std::vector<std::string>{"run", profile, "--scenario",
                                                               "race_day", "--to", link});
    return link;
  };
  const test::Scratch no_ports;
  Metered& solar = window_on(car_link("solar"));
  Metered& large =
      window_on(car_link(test::source_file("tests/fixtures/cases/large-pack-has-holes.toml")));
  Metered& recorder = all.emplace_back(
      "packwatch-cli",
      std::vector<std::string>{"record", "--from", car_link("solar"), "--log", "run.db"});
  Metered& unchosen = all.emplace_back("packwatch", std::vector<std::string>{});
  Metered& silent = window_on(free_link());
  Metered& unplugged = window_on("serial:" + no_ports.path("ttyUSB0") + "@57600");

  QThread::sleep(until_the_trends_are_full_s);
  for (Metered& each : all) each.start_meter();
  QThread::sleep(measured_s);
  const std::string unit = "% of a core";
  at_most(5, "the window, live on solar", solar.percent(), unit);
  at_most(5, "  on 140 cells and 70 sensors", large.percent(), unit);
  figure("  baseline: recording solar with no window", recorder.percent(), unit);
  at_most(2, "the window with no link chosen", unchosen.percent(), unit);
  at_most(2, "  on a silent UDP port", silent.percent(), unit);
  at_most(2, "  on a serial port that is unplugged", unplugged.percent(), unit);
  // A window that heard nothing would be light too. The large pack sends 300 in this time.
  at_least(250, "snapshots that the live windows logged, the fewer",
           static_cast<double>(std::min(solar.logged().size(), large.logged().size())), "");
}

const Group cpu_group{"cpu", run_cpu};

}  // namespace
}  // namespace packwatch::bench
