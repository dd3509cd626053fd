#include <fmt/format.h>

#include "common/cli/terminal_pace.h"
#include "common/pdf/headless_gui.h"
#include "common/text/input_error.h"
#include "common/text/strings.h"
#include "ground/fronts/cli/review_commands.h"
#include "ground/fronts/pdf/clearing_record.h"
#include "ground/fronts/pdf/run_report.h"
#include "ground/plot/plotter.h"
#include "ground/review/csv_export.h"
#include "ground/review/mcap_export.h"

namespace packwatch::ground {
namespace {

struct OutputArguments {
  std::string log;
  std::string output;
  std::string format = "csv";
  std::string start;
  std::string end;
  std::vector<std::string> channels;
  std::optional<std::uint32_t> clearing;
};

Millis time_argument(const std::string& text, Millis otherwise) {
  if (text.empty()) return otherwise;
  if (const std::optional<Millis> time = parse_clock(text)) return *time;
  throw UsageError(in_quotes(text) + " is not a car time. Give seconds, or H:MM:SS.");
}

Range<Millis> span_argument(const OutputArguments& given) {
  const Range<Millis> span{time_argument(given.start, {}),
                           time_argument(given.end, db::Reader::end_of_time)};
  if (span.high < span.low) throw UsageError("--end is before --start.");
  return span;
}

void tell_of_damage(const db::Reader& log) {
  if (!log.damage().empty()) fmt::print(stderr, "{}\n", log.damage());
}

void export_log(const OutputArguments& given) {
  if (given.format != "csv" && given.format != "mcap")
    throw UsageError("--format cannot be " + in_quotes(given.format) + ". Use csv or mcap.");
  if (given.format == "mcap" && !given.channels.empty())
    throw UsageError("An MCAP file holds every channel. Leave out --channel.");
  const Range<Millis> span = span_argument(given);
  const db::Reader log{given.log, db::Reader::IfDamaged::read_the_rest};
  const Pace pace = terminal_pace("Exporting");
  OutputFile output{given.output};
  if (given.format == "csv") export_csv(log, output, {span, given.channels}, pace);
  if (given.format == "mcap") export_mcap(log, output, span, pace);
  output.commit();
  tell_of_damage(log);
}

/// `draw` takes a History and a Pace, and returns the file's bytes.
template <class Draw>
void write_drawn(const OutputArguments& given, Draw draw) {
  const Pace pace = terminal_pace("Reading");
  OutputFile output{given.output};
  History history{given.log, pace};
  start_headless_gui();
  output.write(draw(history, pace));
  output.commit();
  tell_of_damage(history.log());
}

void plot_log(const OutputArguments& given) {
  const Range<Millis> span = span_argument(given);
  write_drawn(given, [&](History& history, const Pace& /*pace*/) {
    if (span.low > history.extent().high || span.high < history.extent().low)
      throw InputError(given.log, 0, "holds nothing at that time",
                       "Choose between " + clock_text(history.extent().low) + " and " +
                           clock_text(history.extent().high));
    const PlotView view{
        kept_inside(history, {span.low, std::min(span.high, history.extent().high)}),
        given.channels.empty() ? usual_lanes(history) : lanes_named(history, given.channels)};
    return plot_png(history, view);
  });
}

void report_log(const OutputArguments& given) {
  write_drawn(given, [&](History& history, const Pace& pace) {
    return given.clearing ? clearing_record(history, *given.clearing) : run_report(history, pace);
  });
}

}  // namespace

void add_output_commands(CommandLine& line) {
  const auto given = std::make_shared<OutputArguments>();
  const auto ranged = [&](const char* name, const char* summary) {
    return line.command(name, summary)
        .required("LOG", given->log, "A log")
        .option("--start", given->start, "TIME", "Car time, in seconds or as H:MM:SS")
        .option("--end", given->end, "TIME", "The same");
  };
  ranged("export", "Write the snapshots, as CSV or for Foxglove and PlotJuggler")
      .option("--format", given->format, "csv|mcap", "csv by default")
      .option("--channel", given->channels, "NAME",
              "A column, in which * stands for anything. May be repeated")
      .option("--output", given->output, "FILE", "Standard output by default")
      .runs([given] { export_log(*given); });
  ranged("plot", "Draw a PNG picture")
      .option("--channel", given->channels, "NAME",
              "A channel, or cells, heat_map or temperatures. May be repeated")
      .required("--output", given->output, "FILE.png")
      .runs([given] { plot_log(*given); });
  line.command("report", "Write a PDF of the run, or of one clearing")
      .required("LOG", given->log, "A log")
      .option("--clearing", given->clearing, "N",
              "Only the one-page record of this clearing, from 1")
      .required("--output", given->output, "FILE.pdf")
      .runs([given] { report_log(*given); });
}

}  // namespace packwatch::ground
