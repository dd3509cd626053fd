#include <QApplication>
#include <QFile>
#include <QIcon>
#include <QSettings>

#include <algorithm>

#include "common/cli/command_line.h"
#include "common/cli/display.h"
#include "common/text/data_files.h"
#include "common/text/input_error.h"
#include "db/reader.h"
#include "ground/checklists/checklist.h"
#include "ground/checklists/progress.h"
#include "ground/fronts/window/app/demo_car.h"
#include "ground/fronts/window/app/speaker.h"
#include "ground/fronts/window/main_window.h"
#include "ground/fronts/window/widgets/user_files.h"
#include "ground/rules/seals/seals.h"
#include "ground/session/session.h"
#include "ground/session/stop_signals.h"

namespace {

using namespace packwatch;
using namespace packwatch::ground;

struct Options {
  std::vector<std::string> from;
  std::vector<std::string> forward;
  std::optional<std::uint32_t> car;
  std::string log;
  std::string checklist;
  std::vector<std::string> maps;
  std::vector<std::string> dbc_files;
  std::string review;
  bool demo = false;
};

/// A mistake in the team's own file must not keep the station from starting on race day.
Checklist choose_checklist(const std::string& asked_for, QString& complaint) {
  const std::string own = user_config_file("clearing.toml");
  if (!asked_for.empty() || !QFile::exists(QString::fromStdString(own)))
    return load_clearing_checklist(asked_for);
  try {
    return load_clearing_checklist(own);
  } catch (const InputError& error) {
    complaint = QString("%1 The standard checklist is in use.").arg(error.what());
    return load_clearing_checklist();
  }
}

/// A swollen cell is no better the next morning.
bool holds_a_bad_finding(const QString& log) try {
  Progress latest;
  for (const ChecklistEntry& entry : db::Reader{log.toStdString()}.checklist_entries()) {
    if (entry.checklist == clearing_kind) latest.apply(entry);
  }
  return latest.do_not_restart();
} catch (const InputError&) {
  return false;
}

std::unique_ptr<Session> open_session(const Options& options, const RuleSettings& rules,
                                      QString& complaint) {
  const auto open = [&](const QString& log) {
    return std::make_unique<Session>(Station::Options{log.toStdString(), rules, options.car});
  };
  if (!options.log.empty()) return open(QString::fromStdString(options.log));

  const QDateTime now = QDateTime::currentDateTime();
  const QString folder = ui::log_folder();
  if (const QString recent = ui::recent_log(folder, now, holds_a_bad_finding);
      !options.demo && options.review.empty() && !recent.isEmpty()) {
    try {
      return open(recent);
    } catch (const InputError&) {
      // Another station has it, or it is damaged. Either way a new log is better than none.
    }
  }
  const char* const prefix = options.demo ? "demo" : "run";
  try {
    return open(ui::new_log(folder, prefix, now));
  } catch (const InputError& error) {
    // Nor must a full disk keep the crew from watching the pack.
    const QString log = ui::new_log(ui::memory_folder(), prefix, now);
    complaint += QString(" %1 This run goes to %2, which is LOST AT SHUTDOWN unless you copy it.")
                     .arg(error.what(), log);
    return open(log);
  }
}

/// Until the window closes. True if the demo is to follow.
bool show_station(const Options& options, const PackMap* map) {
  std::optional<ui::DemoCar> demo_car;
  Forwarder forwarder = open_forwarder(options.forward);
  std::vector<NamedLink> links = open_links(
      options.demo ? std::vector{demo_car.emplace().address().text} : options.from, IfAbsent::wait);
  QString complaint;
  const RuleSettings rules{.checklist = choose_checklist(options.checklist, complaint),
                           .seals_file = options.demo ? "" : Seals::usual_path()};
  if (const std::string bad = Seals::or_none(rules.seals_file).complaint(); !bad.empty())
    complaint += " " + QString::fromStdString(bad);
  auto session = open_session(options, rules, complaint);
  session->forward_to(std::move(forwarder));
  session->listen_to(std::move(links), map);

  bool wants_demo = false;
  {
    QSettings settings{QString::fromStdString(user_config_file("station.ini")),
                       QSettings::IniFormat};
    ui::Speaker speaker;
    ui::MainWindow window{*session, settings, [&](Severity severity) { speaker.play(severity); }};
    if (session->links().empty()) window.resume_link();
    if (!complaint.isEmpty()) window.complain(complaint);
    if (!options.review.empty()) window.review(QString::fromStdString(options.review));
    window.show();
    if (demo_car) demo_car->start([&](const QString& why) { window.complain(why); });
    QApplication::exec();
    wants_demo = window.wants_demo();
    demo_car.reset();
  }
  session->station().finish();

  // Starts that heard nothing would fill the folder with empty logs.
  const std::string log = session->station().log_path();
  session.reset();
  if (options.log.empty() && db::Reader{log}.is_empty()) std::remove(log.c_str());
  return wants_demo;
}

void run(const Options& options, char* program) {
  if (options.demo && !options.from.empty()) throw UsageError("Give --demo or --from, not both.");
  std::ranges::for_each(options.from, parse_link_address);
  const std::shared_ptr<const PackMap> map =
      open_map(options.maps, options.dbc_files, options.from);
  require_display("packwatch", "Run it on a desktop, or record with packwatch-cli");

  const StopSignals stop_signals;
  int count = 1;
  const QApplication application{count, &program};
  stop_signals.watch();

  QGuiApplication::setDesktopFileName("packwatch");
  QApplication::setWindowIcon(QIcon::fromTheme("packwatch"));
  if (show_station(options, map.get()))
    show_station({.checklist = options.checklist, .demo = true}, nullptr);
}

}  // namespace

int main(int argc, char** argv) {
  CommandLine line{"packwatch",
                   "The ground station: watches the pack, records it, and guides the "
                   "clearing of faults.",
                   PACKWATCH_VERSION};
  Options options;
  line.top()
      .option("FILE", options.review, "RUN.db",
              "A log to review, or a CAN log or CSV file to import")
      .option("--from", options.from, "LINK",
              "Such as serial:/dev/ttyUSB0@57600 or can:can0. May be repeated; by default the last "
              "chosen")
      .option("--forward", options.forward, "LINK",
              "Send the stream on, by udp:, tcp:, mqtt:// or json:. May be repeated")
      .option("--car", options.car, "ID",
              "Follow only this car; by default the first that is heard")
      .option("--map", options.maps, "MAP",
              "For another maker's devices on a CAN link. May be repeated")
      .option("--dbc", options.dbc_files, "FILE",
              "Describes the frames that the map names. May be repeated")
      .option("--log", options.log, "RUN.db", "By default, one in ~/.local/share/packwatch/logs")
      .option("--checklist", options.checklist, "FILE.toml", "The team's own clearing checklist")
      .flag("--demo", options.demo, "Start a simulated solar car, and watch it")
      .runs([&] { run(options, argv[0]); });
  return line.run(argc, argv);
}
