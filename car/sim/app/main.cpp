#include <cmath>

#include "car/sim/app/image_command.h"
#include "car/sim/app/run_command.h"
#include "car/sim/app/scrutineer_command.h"
#include "common/cli/command_line.h"
#include "common/text/strings.h"

namespace {

using namespace packwatch;

std::optional<double> parse_speed(const std::string& text) {
  if (text.empty()) return std::nullopt;
  const std::optional<double> speed = text == "max" ? INFINITY : parse_number(text);
  if (!speed || *speed <= 0) {
    throw UsageError("--speed cannot be " + in_quotes(text) + ". Give a number above 0, or max.");
  }
  return speed;
}

}  // namespace

int main(int argc, char** argv) {
  const char* const profile_help = "A shipped profile's name, or the path of a TOML file";
  CommandLine line{"packwatch-sim", "Runs the Packwatch firmware in a simulated car.",
                   PACKWATCH_VERSION};
  sim::RunOptions options;
  std::string speed;

  line.command("run", "Run a trace or a scenario, and send the telemetry to a link")
      .required("PROFILE", options.profile, profile_help)
      .option("--trace", options.trace, "FILE.csv", "Values to inject, row by row")
      .option("--scenario", options.scenario, "NAME",
              "A name from: packwatch-sim scenarios PROFILE")
      .required("--to", options.to,
                "A link, such as file:PATH, udp:HOST:PORT or can:vcan0. May be repeated")
      .option("--radio", options.radio, "FAULTS",
              "A bad radio, such as loss=0.3,bit_errors=1e-4,outage=60+300")
      .option("--speed", speed, "N|max", "Times real time; by default max to a file, otherwise 1")
      .option("--seed", options.seed, "N", "Picks the modelled pack's cell-to-cell spread")
      .flag("--emulate", options.emulate, "Run the firmware image in place of the host build")
      .flag("--panel", options.panel, "Open the car's own window: lamps, switches, reset button")
      .runs([&] {
        if (options.trace.empty() == options.scenario.empty()) {
          throw UsageError("Give either --trace FILE.csv or --scenario NAME.");
        }
        options.speed = parse_speed(speed);
        sim::run(options);
      });

  line.command("scenarios", "List the scenarios that a profile can run")
      .required("PROFILE", options.profile, profile_help)
      .runs([&] { sim::list_scenarios(options.profile); });

  sim::ScrutineerOptions rehearsal;
  line.command("scrutineer", "Rehearse the inspectors' tests, and fill in their forms")
      .required("PROFILE", rehearsal.profile, profile_help)
      .flag("--emulate", rehearsal.emulate, "Run the firmware image in place of the host build")
      .flag("--json", rehearsal.json, "One JSON object on each line")
      .option("--output", rehearsal.output, "FILE.pdf", "The forms")
      .option("--miscalibrate", rehearsal.miscalibrations, "CHANNEL=ERROR",
              "Such as cell_7=-0.05, temp_2=-8 or current=-5%. May be repeated")
      .flag("--welded", rehearsal.welded, "The positive contactor does not open")
      .runs([&] { sim::run_scrutineer(rehearsal); });

  std::string output;
  line.command("image", "Make the firmware image for a profile: FILE.elf, FILE.bin and FILE.dbc")
      .required("PROFILE", options.profile, profile_help)
      .required("--output", output, "FILE.elf")
      .runs([&] { sim::write_image(options.profile, output); });

  return line.run(argc, argv);
}
