#include <fmt/format.h>

#include "common/cli/terminal_pace.h"
#include "ground/fronts/cli/review_commands.h"
#include "ground/review/analysis.h"
#include "ground/review/cell_trends.h"
#include "ground/review/listings/listings.h"
#include "ground/series/channel.h"

namespace packwatch::ground {
namespace {

/// `records` takes a db::Reader.
template <class Records>
void add_listing(CommandLine& line, const char* name, const char* summary, Records records) {
  struct Arguments {
    std::string log;
    bool json = false;
  };
  const auto given = std::make_shared<Arguments>();
  line.command(name, summary)
      .required("LOG", given->log, "A log")
      .flag("--json", given->json, "One JSON object on each line")
      .runs([given, records] {
        const db::Reader log{given->log, db::Reader::IfDamaged::read_the_rest};
        OutputFile output{""};
        for (const auto& each : std::invoke(records, log))
          output.write((given->json ? json_line(each) : text_line(each)) + "\n");
        output.commit();
        if (!log.damage().empty()) fmt::print(stderr, "{}\n", log.damage());
      });
}

}  // namespace

void add_listing_commands(CommandLine& line) {
  add_listing(line, "events", "List what happened on the car", &db::Reader::events);
  add_listing(line, "alarms", "List every alarm, and who acknowledged it", logged_alarms);
  add_listing(
      line, "findings", "Say what went wrong: trips, near misses, weak cells and sensors",
      [](const db::Reader& log) { return analyse(log, terminal_pace("Analysing")).findings; });
  add_listing(line, "checklists",
              "List every step of every checklist, and how each fault was cleared",
              &db::Reader::checklist_entries);
  add_listing(line, "charges", "List every charge, and why it ended", &db::Reader::charges);
  add_listing(line, "notes", "List the notes that people have added", &db::Reader::notes);
  add_listing(line, "channels", "List what can be plotted and exported", [](const db::Reader& log) {
    return channels_of(log.widest_layout(), log.logged_signals());
  });

  const auto logs = std::make_shared<std::vector<std::string>>();
  line.command("trends", "Write each cell's health over several logs, as CSV")
      .required("LOG", *logs, "Logs of one pack")
      .runs([logs] {
        OutputFile output{""};
        const std::vector<LogHealth> found = cell_trends(*logs, terminal_pace("Analysing"));
        write_trends(found, output);
        output.commit();
        for (const LogHealth& log : found) {
          if (!log.damage.empty()) fmt::print(stderr, "{}\n", log.damage);
        }
      });
}

}  // namespace packwatch::ground
