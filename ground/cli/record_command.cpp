#include "ground/cli/record_command.h"

#include <fmt/core.h>

#include <QCoreApplication>

#include "common/text/input_error.h"
#include "ground/station/session.h"
#include "ground/station/stop_signals.h"

namespace packwatch::ground {
namespace {

/// Prints a state when it changes, so that one outage gives one message.
class Notice {
 public:
  explicit Notice(const char* all_well) : all_well_(all_well) {}

  void update(const std::string& trouble) {
    if (trouble != trouble_) fmt::print(stderr, "{}\n", trouble.empty() ? all_well_ : trouble);
    trouble_ = trouble;
  }

 private:
  std::string all_well_;
  std::string trouble_;
};

void summarise(const LinkCounts& counts, const std::string& log_path) {
  fmt::print(stderr, "Recorded {} packets to {}; skipped {} bad frames.\n",
             counts.packets - counts.strays, log_path, counts.bad_frames);
  if (counts.strays > 0) {
    fmt::print(stderr, "Skipped {} packets from an earlier boot of the car.\n", counts.strays);
  }
  for (const auto& [car, packets] : counts.other_cars) {
    fmt::print(stderr, "Ignored {} packets from another car, with id {}.\n", packets, car);
  }
  if (counts.packets == 0 && counts.bytes > 0) {
    fmt::print(stderr,
               "None of the {} bytes was Packwatch telemetry. Check the source, and a radio's baud "
               "rate.\n",
               counts.bytes);
  }
}

}  // namespace

void record(const std::string& from, const std::string& log_path) {
  const LinkAddress address = parse_link_address(from);
  const StopSignals stop_signals;
  std::string name = "packwatch-cli";
  char* argument = name.data();
  int count = 1;
  const QCoreApplication application{count, &argument};
  stop_signals.watch();

  std::unique_ptr<Link> link =
      open_link(address);  // First: a bad link must not leave an empty log.
  const bool is_recording = link->is_recording();
  Session session{{.log_path = log_path, .checklist = load_clearing_checklist(), .alarms = false}};
  session.listen_to(std::move(link), address.text);

  Notice link_notice{"The link is back."};
  Notice log_notice{"Recording has resumed."};
  QObject::connect(&session, &Session::changed, [&] {
    if (is_recording && !session.station().log_failure().empty()) return QCoreApplication::exit();
    link_notice.update(session.link_trouble());
    log_notice.update(session.station().log_failure());
  });
  QObject::connect(&session, &Session::link_finished, [] { QCoreApplication::exit(); });
  if (!is_recording) fmt::print(stderr, "Recording {} to {}. Ctrl+C stops.\n", from, log_path);
  QCoreApplication::exec();
  QCoreApplication::processEvents();  // Whatever had already arrived when the signal came.

  session.station().finish();
  summarise(session.station().counts(), log_path);
  if (is_recording && !session.link_trouble().empty()) {
    throw InputError(address.target, 0, "could not be read to its end", "Check the disk");
  }
}

}  // namespace packwatch::ground
