#pragma once

#include <map>
#include <string>
#include <vector>

#include "tests/support/scratch.h"

// The built programs, run as a user runs them.

namespace packwatch::test {

struct Finished {
  int status = -1;
  std::string output;
  std::string errors;
};

std::string program_path(const std::string& name);
/// `program` is one of ours by name, or any other by path.
Finished run_program(const std::string& program, const std::vector<std::string>& arguments);

/// Runs `packwatch-sim run` to a file, then `packwatch-cli record`. Returns the log's path.
std::string simulate_and_record(const Scratch& scratch, std::vector<std::string> sim_arguments);

struct ListedEvent {
  double time = 0;
  std::string kind;
  std::string fault;
  std::string reason;
  int channel = 0;
  double value = 0;
};

/// From `packwatch-cli events --json`; only those of `kind` if it is given.
std::vector<ListedEvent> events_in(const std::string& log, const std::string& kind = "");

using Row = std::map<std::string, std::string>;
std::vector<Row> rows_of(const std::string& csv);
/// From `packwatch-cli export`.
std::vector<Row> export_of(const std::string& log);

/// What a PDF says, with one space for each run of them.
std::string pdf_text(const std::string& path);

/// A recorded drive cycle from beside the checkout; empty if the data is not there.
std::string drive_cycle(const std::string& name);

}  // namespace packwatch::test
