#include "ground/station/log_import.h"

#include <filesystem>
#include <optional>

#include "common/fingerprint.h"
#include "common/text/line_reader.h"
#include "common/text/strings.h"
#include "db/import_transaction.h"
#include "db/reader.h"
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
  before.reset();

  intake.name_the_bms(map.name);
  intake.rules().start_link(true);
  intake.rules().set_time(moment_now());
  std::int64_t alarms = 0;
  intake.rules().tell_alarms_to([&](const RaisedAlarm& /*alarm*/) { ++alarms; });
  ImportSummary summary = reading.play(segment, intake);
  intake.rules().finish();
  if (alarms > 0)
    summary.remarks.push_back("It has " + counted(alarms, "alarm") +
                              ", which `packwatch-cli alarms` lists.");
  transaction.commit(fingerprint, std::filesystem::path{file}.filename(), segment.start);
  return summary;
}

}  // namespace packwatch::ground
