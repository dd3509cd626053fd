#include "ground/fronts/window/review/save_menu.h"

#include <QFileInfo>

#include <algorithm>

#include "common/text/data_files.h"
#include "common/text/strings.h"
#include "ground/fronts/pdf/clearing_record.h"
#include "ground/fronts/pdf/run_report.h"
#include "ground/fronts/window/widgets/user_files.h"
#include "ground/plot/plotter.h"
#include "ground/review/csv_export.h"
#include "ground/review/mcap_export.h"

namespace packwatch::ground::ui {
namespace {

std::vector<std::string> plotted_columns(const PlotView& view) {
  std::vector<std::string> keys;
  for (const Lane& lane : view.lanes)
    std::ranges::transform(lane.channels, std::back_inserter(keys), &Channel::key);
  return keys;
}

}  // namespace

SaveMenu::SaveMenu(OpenRun& run, JobBar& jobs, Ask ask, QWidget* parent)
    : QMenu(parent), run_(run), jobs_(jobs), ask_(std::move(ask)) {
  setObjectName("save_menu");
  connect(this, &QMenu::aboutToShow, this, [this] { jobs_.attempt([this] { list_choices(); }); });
}

void SaveMenu::list_choices() {
  clear();
  offer("Run report, PDF", "-report.pdf", [](History& history, OutputFile& file, const Pace& pace) {
    file.write(run_report(history, pace));
  });
  std::size_t number = 0;
  for (const ChecklistRun& clearing : clearings(run_.history->log().checklist_entries())) {
    ++number;
    const QString when = clearing.span() ? " at " + qt(clock_text(clearing.span()->low)) : "";
    offer("Record of the clearing" + when + ", PDF", QString("-clearing-%1.pdf").arg(number),
          [number](History& history, OutputFile& file, const Pace&) {
            file.write(clearing_record(history, number));
          });
  }
  addSeparator();

  const PlotView& view = run_.view;
  const std::string other = run_.compared ? run_.compared->log().path() : "";
  offer("These plots, PNG", ".png",
        [view, other](History& history, OutputFile& file, const Pace& pace) {
          std::optional<History> compared;
          PlotView own = view;
          own.compared = other.empty() ? nullptr : &compared.emplace(other, pace);
          file.write(plot_png(history, own));
        });
  const Range<Millis> span = run_.chosen_span();
  const QString range = qt(clock_text(span.low) + " to " + clock_text(span.high));
  for (const auto& [words, columns] :
       {std::pair{"The plotted channels, ", plotted_columns(view)}, {"The whole pack, ", {}}}) {
    offer(words + range + ", CSV", ".csv",
          [excerpt = Excerpt{span, columns}](History& history, OutputFile& file, const Pace& pace) {
            export_csv(history.log(), file, excerpt, pace);
          });
  }
  offer("Everything, " + range + ", MCAP", ".mcap",
        [span](History& history, OutputFile& file, const Pace& pace) {
          export_mcap(history.log(), file, span, pace);
        });
}

void SaveMenu::offer(const QString& words, const QString& ending, const Write& write) {
  const std::string log = run_.history->log().path();
  const auto save = [&jobs = jobs_, log, write](const QStringList& files) {
    const QString& path = files[0];
    jobs.start(
        "Writing " + QFileInfo{path}.fileName(), [&jobs, log, write, path](const Pace& pace) {
          OutputFile file{path.toStdString()};
          History history{log, pace};
          write(history, file, pace);
          file.commit();
          return [&jobs, path] { jobs.tell(qt("Saved " + home_shortened(path.toStdString()))); };
        });
  };
  const FilePage::Request request{
      FilePage::Kind::save, words, "*." + QFileInfo{ending}.suffix(),
      documents_folder() + "/" + QFileInfo{qt(log)}.completeBaseName() + ending, save};
  addAction(words + "…", this, [this, request] { ask_(request); });
}

}  // namespace packwatch::ground::ui
