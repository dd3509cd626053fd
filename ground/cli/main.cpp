#include <algorithm>

#include "common/cli/command_line.h"
#include "common/text/strings.h"
#include "db/reader.h"
#include "ground/cli/fit_command.h"
#include "ground/cli/record_command.h"
#include "ground/review/csv_export.h"
#include "ground/review/listings.h"

namespace {

using namespace packwatch;
using namespace packwatch::ground;

template <class Record>
void list(const std::vector<Record>& records, bool json) {
  OutputFile output{""};
  for (const Record& each : records)
    output.write((json ? json_line(each) : text_line(each)) + "\n");
  output.commit();
}

void export_log(const std::string& log_path, const std::string& format, const std::string& path) {
  if (format != "csv") throw UsageError("--format cannot be " + in_quotes(format) + ". Use csv.");
  OutputFile output{path};
  export_csv(db::Reader{log_path}, output);
  output.commit();
}

}  // namespace

int main(int argc, char** argv) {
  CommandLine line{"packwatch-cli", "Records and reads Packwatch logs, with no display.",
                   PACKWATCH_VERSION};
  const char* const json_help = "One JSON object on each line";
  std::string log;
  RecordOptions recording;
  std::string format = "csv";
  std::string output;
  bool json = false;

  line.command("record", "Record a link until it ends, or until Ctrl+C")
      .required("--from", recording.from,
                "A link, such as serial:/dev/ttyUSB0@57600 or can:can0. May be repeated")
      .required("--log", recording.log, "The log to create, or to add to")
      .option("--forward", recording.forward, "LINK",
              "Send the stream on, by udp:, tcp:, mqtt:// or json:. May be repeated")
      .option("--car", recording.car, "ID",
              "Follow only this car; by default the first that is heard")
      .runs([&] { record(recording); });

  line.command("events", "List what happened on the car")
      .required("LOG", log, "A log")
      .flag("--json", json, json_help)
      .runs([&] { list(db::Reader{log}.events(), json); });

  line.command("checklists", "List every step of every checklist, and how each fault was cleared")
      .required("LOG", log, "A log")
      .flag("--json", json, json_help)
      .runs([&] { list(db::Reader{log}.checklist_entries(), json); });

  line.command("export", "Write every snapshot")
      .required("LOG", log, "A log")
      .option("--format", format, "csv", "The format; csv by default")
      .option("--output", output, "FILE", "Standard output by default")
      .runs([&] { export_log(log, format, output); });

  line.command("charges", "List every charge, and why it ended")
      .required("LOG", log, "A log")
      .flag("--json", json, json_help)
      .runs([&] { list(db::Reader{log}.charges(), json); });

  std::vector<std::string> files;
  std::string capacity;
  line.command("fit", "Make a profile's [model] from tests of one cell")
      .required("FILE", files,
                "A slow discharge, and drives at several temperatures, each from full")
      .required("--capacity", capacity, "The cell's rated capacity, in Ah")
      .option("--output", output, "FILE", "Standard output by default")
      .runs([&] { fit(files, capacity, output); });

  return line.run(argc, argv);
}
