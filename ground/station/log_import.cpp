#include "ground/station/log_import.h"

#include <filesystem>
#include <optional>
#include <vector>

#include "common/fingerprint.h"
#include "common/text/input_error.h"
#include "common/text/line_reader.h"
#include "common/text/strings.h"
#include "db/import_transaction.h"
#include "db/reader.h"
#include "ground/sources/receiver/car_chooser.h"
#include "ground/sources/receiver/timeline.h"
#include "ground/station/intake.h"

namespace packwatch::ground {
namespace {

std::uint64_t fingerprint_of(const std::string& file) {
  Fingerprint print;
  ByteStream bytes{file};
  for (std::string_view some; !(some = bytes.peek(1)).empty(); bytes.skip(some.size()))
    print.add(some);
  return print.value();
}

/// What to say if the last pack in the log may not be this one.
std::optional<std::string> change_of_car(const db::Reader& log, const Description& imported) {
  if (imported.layout.cells == 0) return std::nullopt;
  for (std::vector<Segment> segments = log.segments(); !segments.empty(); segments.pop_back()) {
    const std::optional<Description> logged = log.description_at(segments.back().start);
    if (!logged || logged->layout.cells == 0) continue;
    if (auto words = change_of_pack(logged->layout, imported.layout)) return words;
    if (segments.back().car_id == 0) break;
    return "This log is of " + in_quotes(logged->name) +
           ", but from here on it holds an imported file. If that is of another car, give each a "
           "log of its own.";
  }
  return std::nullopt;
}

}  // namespace

ImportSummary import_file(const std::string& file, const PackMap& map, const std::string& log,
                          const Pace& pace) {
  FileReading reading{file, map, pace};
  const std::uint64_t fingerprint = fingerprint_of(file);
  db::ImportTransaction transaction{log};
  if (transaction.already_holds(fingerprint)) return {.was_there = true};

  std::optional<const db::Reader> before{log};
  const Segment segment = Timeline{before->segments(), before->end()}.begin(
      0, static_cast<std::uint32_t>(fingerprint >> 32), {}, std::nullopt);
  Intake intake{{}, transaction, *before};
  const std::optional<std::string> other_car = change_of_car(*before, reading.car());
  before.reset();

  intake.name_the_bms(map.name);
  intake.rules().start_link(true);
  intake.rules().set_time(moment_now());
  std::int64_t alarms = 0;
  intake.rules().tell_alarms_to([&](const RaisedAlarm& /*alarm*/) { ++alarms; });
  if (other_car) intake.on_notice("other_car", *other_car);
  ImportSummary summary = reading.play(segment, intake);
  if (summary.snapshots == 0 && summary.other_signals.empty())
    throw InputError(file, 0, "has no reading that the map takes", "Check that this map is for it");
  if (other_car) summary.remarks.push_back(*other_car);
  intake.rules().finish();
  if (alarms > 0)
    summary.remarks.push_back("It has " + counted(alarms, "alarm") +
                              ", which `packwatch-cli alarms` lists.");
  const std::string split =
      transaction.commit(fingerprint, std::filesystem::path{file}.filename(), segment.start);
  if (!split.empty()) summary.remarks.push_back(split);
  return summary;
}

}  // namespace packwatch::ground
