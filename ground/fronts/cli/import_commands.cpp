#include "ground/fronts/cli/import_commands.h"

#include <fmt/format.h>

#include "common/cli/terminal_pace.h"
#include "common/text/strings.h"
#include "ground/sources/can/decode_csv.h"
#include "ground/sources/import/proposal.h"
#include "ground/station/log_import.h"

namespace packwatch::ground {
namespace {

struct ImportArguments {
  std::string file;
  std::vector<std::string> maps;
  std::vector<std::string> dbc_files;
  std::string log;
  std::string output;
  std::string order;
};

void tell_all(const std::vector<std::string>& remarks) {
  for (const std::string& remark : remarks) fmt::print(stderr, "{}\n", remark);
}

void decode_log(const ImportArguments& given) {
  const PackMap map = load_maps({}, given.dbc_files);
  tell_all(map.database.warnings());
  OutputFile output{given.output};
  const std::vector<std::string> remarks =
      decode_to_csv(given.file, map.database, output, terminal_pace("Decoding"));
  output.commit();
  tell_all(remarks);
}

void propose(const ImportArguments& given) {
  if (!given.order.empty() && given.order != "day_first" && given.order != "month_first")
    throw UsageError("--order cannot be " + in_quotes(given.order) +
                     ". Use day_first or month_first.");
  std::optional<DateOrder> order;
  if (!given.order.empty())
    order = given.order == "day_first" ? DateOrder::day_first : DateOrder::month_first;
  const Pace pace = terminal_pace("Reading");
  const std::string text = propose_map(given.file, given.dbc_files, order, pace).toml();
  PackMap map;
  add_to_map("the proposed map", text, map);
  const ImportSummary preview = preview_import(given.file, map, pace);
  OutputFile output{given.output};
  output.write(text);
  output.commit();
  tell_all({"With this map: " + preview.text() + ". Check that against the real pack."});
}

void import_log(const ImportArguments& given) {
  const PackMap map = load_maps(given.maps, given.dbc_files);
  tell_all(map.database.warnings());
  const ImportSummary summary = import_file(given.file, map, given.log, terminal_pace("Importing"));
  if (summary.was_there)
    return tell_all(
        {given.log +
         " holds this file already, so nothing was added. To try another map, use a new log."});
  tell_all(summary.remarks);
  tell_all({fmt::format("Imported {} to {}: {}.", counted(summary.snapshots, "snapshot"), given.log,
                        summary.text())});
}

}  // namespace

void add_import_commands(CommandLine& line) {
  const auto given = std::make_shared<ImportArguments>();
  const char* const dbc_help = "Describes a CAN log's frames. May be repeated";
  line.command("decode", "Write every signal of a CAN log, as CSV")
      .required("CANLOG", given->file, "candump, ASC, BLF, TRC, SavvyCAN CSV or slcan text")
      .required("--dbc", given->dbc_files, dbc_help)
      .option("--output", given->output, "FILE", "Standard output by default")
      .runs([given] { decode_log(*given); });
  line.command("propose", "Guess the map for a CAN log or a CSV file")
      .required("FILE", given->file, "A CAN log, or CSV")
      .option("--dbc", given->dbc_files, "FILE", dbc_help)
      .option("--order", given->order, "day_first|month_first", "For dates such as 03/04/2026")
      .option("--output", given->output, "MAP.toml", "Standard output by default")
      .runs([given] { propose(*given); });
  line.command("import", "Add another BMS's CAN log, or a CSV file, to a log")
      .required("FILE", given->file, "A CAN log, or CSV")
      .required("--map", given->maps,
                "A saved or shipped map's name, or a TOML file. May be repeated")
      .option("--dbc", given->dbc_files, "FILE", dbc_help)
      .required("--log", given->log, "The log to create, or to add to")
      .runs([given] { import_log(*given); });
}

}  // namespace packwatch::ground
