#include "ground/view/import_view.h"

#include "common/text/strings.h"

namespace packwatch::ground {

ImportView import_view(const std::string& file, const PackMap& map, const Proposal& proposal,
                       const Pace& pace) {
  const ImportSummary summary = preview_import(file, map, pace);
  std::vector<std::string> remarks = summary.remarks;
  if (!map.database.warnings().empty()) remarks.push_back(map.database.warnings()[0]);
  for (const Proposal::Choice& choice : proposal.choices) {
    if (!choice.doubt.empty()) remarks.push_back(choice.doubt + ".");
  }

  ImportView view{.summary = {summary.text()},
                  .remarks = {joined(remarks, "\n"), Urgency::warning},
                  .can_import = true};
  if (summary.layout.cells > 0) view.cells = cell_row(summary.fullest, {});
  if (summary.layout.sensors > 0) view.sensors = sensor_row(summary.fullest, {}, false);
  return view;
}

}  // namespace packwatch::ground
