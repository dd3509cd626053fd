#include "ground/fronts/cli/record_command.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <QCoreApplication>
#include <QDeadlineTimer>
#include <QThread>

#include "common/text/input_error.h"
#include "common/text/strings.h"
#include "ground/rules/seals/seal_rule.h"
#include "ground/session/session.h"
#include "ground/session/stop_signals.h"
#include "ground/sources/import/mapped_bus.h"

namespace packwatch::ground {
namespace {

/// Prints a state when it changes, so that one outage gives one message.
class Notice {
 public:
  explicit Notice(std::string all_well) : all_well_(std::move(all_well)) {}

  void update(const std::string& trouble) {
    if (trouble != trouble_) fmt::print(stderr, "{}\n", trouble.empty() ? all_well_ : trouble);
    trouble_ = trouble;
  }

 private:
  std::string all_well_;
  std::string trouble_;
};

/// A file's alarms are history, but what is wrong with the stream itself is news.
bool is_worth_printing(const RaisedAlarm& alarm, bool is_recording) {
  const std::string kind = alarm.kind();
  if (kind == "seal" || kind == "log")
    return false;  // Each has a Notice, which tells of its end too.
  return !is_recording || kind == "protocol" || kind == "other_car";
}

void summarise(const LinkCounts& counts, const std::string& log_path) {
  fmt::print(stderr, "Recorded {} packets to {}; skipped {} bad frames.\n",
             counts.packets - counts.strays, log_path, counts.bad_frames);
  if (counts.strays > 0) {
    fmt::print(stderr, "Skipped {} packets whose time has no place in the log.\n", counts.strays);
  }
  for (const auto& [id, car] : counts.other_cars) {
    fmt::print(stderr, "Ignored {} packets from another car, {} with id {}. {}\n", car.packets,
               in_quotes(car.name), id,
               car.twin ? "That is this car's id too." : fmt::format("--car {} follows it.", id));
  }
  if (counts.packets == 0 && counts.bytes > 0 && counts.other_cars.empty()) {
    fmt::print(stderr,
               "None of the {} bytes was Packwatch telemetry. Check the source, and a radio's baud "
               "rate.\n",
               counts.bytes);
  }
}

}  // namespace

void record(const RecordOptions& options) {
  const StopSignals stop_signals;
  std::string name = "packwatch-cli";
  char* argument = name.data();
  int count = 1;
  const QCoreApplication application{count, &argument};
  stop_signals.watch();

  const std::shared_ptr<const PackMap> map =
      open_map(options.maps, options.dbc_files, options.from);
  Forwarder forwarder = open_forwarder(options.forward);
  std::vector<NamedLink> links = open_links(options.from);  // A bad link must leave no empty log.
  const bool is_recording = links.at(0).link->is_recording();
  if (const std::string bad = Seals::or_none(Seals::usual_path()).complaint(); !bad.empty())
    fmt::print(stderr, "{}\n", bad);
  Session session{
      {options.log, {.seals_file = Seals::usual_path()}, options.car, /*follows_any_car=*/true}};
  const SealRule& seal = session.station().rule<SealRule>();
  std::int64_t alarms = 0;
  session.station().tell_alarms_to([&](const RaisedAlarm& alarm) {
    ++alarms;
    if (is_worth_printing(alarm, is_recording)) fmt::print(stderr, "{}\n", one_line(alarm.text));
  });
  session.forward_to(std::move(forwarder));
  session.listen_to(std::move(links), map.get());

  std::vector<Notice> link_notices;
  for (const NamedLink& link : session.links()) link_notices.emplace_back(link.name + " is back.");
  Notice forward_notice{"Forwarding has resumed."};
  Notice seal_notice{"The car reports the sealed limits."};
  Notice log_notice{"Recording has resumed."};
  QObject::connect(&session, &Session::changed, [&] {
    if (is_recording && !session.station().log_failure().empty()) return QCoreApplication::exit();
    const LinkStates states = session.link_states();
    for (std::size_t i = 0; i < link_notices.size() && !is_recording; ++i)
      link_notices[i].update(states.each[i].trouble);
    forward_notice.update(states.forwarding_trouble);
    if (session.station().pack().description()) seal_notice.update(seal.warning());
    log_notice.update(session.station().log_failure());
  });
  QObject::connect(&session, &Session::links_finished, [] { QCoreApplication::exit(); });
  if (!is_recording)
    fmt::print(stderr, "Recording {} to {}. Ctrl+C stops.\n", session.link_states().names(),
               options.log);
  QCoreApplication::exec();
  QCoreApplication::processEvents();  // Whatever had already arrived when the signal came.

  if (const std::string split = session.station().finish(); !split.empty())
    fmt::print(stderr, "{}\n", split);
  seal_notice.update(seal.warning());
  for (const QDeadlineTimer soon{1000}; !soon.hasExpired() && !session.forwarder().drained();)
    QThread::msleep(5);
  if (map) fmt::print(stderr, "{}.\n", session.station().bus()->summary());
  if (!map || !map->describes_a_pack()) summarise(session.station().counts(), options.log);
  if (alarms > 0)
    fmt::print(stderr, "It has {}, which `packwatch-cli alarms` lists.\n",
               counted(alarms, "alarm"));
  if (const std::string trouble = session.links()[0].link->trouble();
      is_recording && !trouble.empty()) {
    throw InputError(options.from[0], 0, trouble, "Check the disk");
  }
}

}  // namespace packwatch::ground
