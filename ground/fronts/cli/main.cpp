#include "common/cli/command_line.h"
#include "ground/fronts/cli/fit_command.h"
#include "ground/fronts/cli/import_commands.h"
#include "ground/fronts/cli/profile_commands.h"
#include "ground/fronts/cli/record_command.h"
#include "ground/fronts/cli/review_commands.h"

int main(int argc, char** argv) {
  using namespace packwatch;
  using namespace packwatch::ground;
  CommandLine line{"packwatch-cli", "Records and reads Packwatch logs, with no display.",
                   PACKWATCH_VERSION};
  RecordOptions recording;
  std::string output;

  line.command("record", "Record a link until it ends, or until Ctrl+C")
      .required("--from", recording.from,
                "A link, such as serial:/dev/ttyUSB0@57600 or can:can0. May be repeated")
      .required("--log", recording.log, "The log to create, or to add to")
      .option("--forward", recording.forward, "LINK",
              "Send the stream on, by udp:, tcp:, mqtt:// or json:. May be repeated")
      .option("--car", recording.car, "ID",
              "Follow only this car; by default the first that is heard")
      .option("--map", recording.maps, "MAP",
              "For another maker's devices on a CAN link. May be repeated")
      .option("--dbc", recording.dbc_files, "FILE",
              "Describes the frames that the map names. May be repeated")
      .runs([&] { record(recording); });

  add_listing_commands(line);
  add_output_commands(line);
  add_import_commands(line);
  add_profile_commands(line);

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
