#include "tests/support/programs.h"

#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>

#include <filesystem>

#include "common/text/csv_reader.h"
#include "common/text/data_files.h"

namespace packwatch::test {
namespace {

std::string output_of(const std::string& program, const std::vector<std::string>& arguments) {
  Finished finished = run_program(program, arguments);
  if (finished.status != 0) throw std::runtime_error(program + " failed: " + finished.errors);
  return std::move(finished.output);
}

}  // namespace

std::string program_path(const std::string& name) {
  return name.starts_with('/') ? name : program_folder() + "/" + name;
}

Finished run_program(const std::string& program, const std::vector<std::string>& arguments) {
  QStringList words;
  for (const std::string& argument : arguments) words.append(QString::fromStdString(argument));
  QProcess process;
  process.start(QString::fromStdString(program_path(program)), words);
  const bool exited = process.waitForFinished(-1) && process.exitStatus() == QProcess::NormalExit;
  return {exited ? process.exitCode() : -1, process.readAllStandardOutput().toStdString(),
          process.readAllStandardError().toStdString()};
}

std::string simulate_and_record(const Scratch& scratch, std::vector<std::string> sim_arguments) {
  const std::string link = "file:" + scratch.path("radio.bin");
  sim_arguments.insert(sim_arguments.begin(), {"run", "--to", link});
  output_of("packwatch-sim", sim_arguments);
  output_of("packwatch-cli", {"record", "--from", link, "--log", scratch.path("run.db")});
  return scratch.path("run.db");
}

std::vector<ListedEvent> events_in(const std::string& log, const std::string& kind) {
  std::vector<ListedEvent> events;
  const auto lines =
      QByteArray::fromStdString(output_of("packwatch-cli", {"events", log, "--json"}));
  for (const QByteArray& line : lines.split('\n')) {
    if (line.isEmpty()) continue;
    const QJsonObject fields = QJsonDocument::fromJson(line).object();
    const auto text = [&](const char* key) { return fields[key].toString().toStdString(); };
    if (!kind.empty() && text("kind") != kind) continue;
    events.push_back({fields["time_s"].toDouble(), text("kind"), text("fault"), text("reason"),
                      fields["channel"].toInt(), fields["value"].toDouble()});
  }
  return events;
}

std::vector<Row> rows_of(const std::string& csv) {
  CsvReader reader{"output", csv};
  CsvRow header;
  reader.next(header);
  std::vector<Row> rows;
  for (CsvRow row; reader.next(row);) {
    Row& named = rows.emplace_back();
    for (std::size_t i = 0; i < row.fields.size(); ++i) named[header.fields.at(i)] = row.fields[i];
  }
  return rows;
}

std::vector<Row> export_of(const std::string& log) {
  return rows_of(output_of("packwatch-cli", {"export", log, "--format", "csv"}));
}

std::string pdf_text(const std::string& path) {
  return QByteArray::fromStdString(output_of("/usr/bin/pdftotext", {"-raw", path, "-"}))
      .simplified()
      .toStdString();
}

std::string drive_cycle(const std::string& name) {
  const std::string path = source_file("../shared/data/cells/panasonic-18650pf/" + name + ".csv");
  return std::filesystem::exists(path) ? path : "";
}

}  // namespace packwatch::test
