#include <fmt/format.h>

#include "ground/sources/can/decode_csv.h"
#include "tests/bench/bench.h"
#include "tests/bench/children.h"
#include "tests/support/programs.h"

namespace packwatch::bench {
namespace {

std::string orion_file(const std::string& name) {
  return test::source_file("../shared/data/can/orion-solar-car/" + name);
}

Numbers memory_to_decode(const std::string& log) {
  ground::CanDatabase database;
  database.add(ground::load_dbc(orion_file("bms.dbc")));
  OutputFile nowhere{"/dev/null"};
  ground::decode_to_csv(log, database, nowhere);
  return {megabytes("VmHWM")};
}

const Child decoding{"decode", memory_to_decode};

void run_decode() {
  const std::string once = test::bytes_of(orion_file("bms.log"));
  if (once.empty()) return fmt::print("  skipped: the shared data is absent\n");
  const test::Scratch scratch;
  const auto repeated = [&](int times) {
    std::string text;
    for (int i = 0; i < times; ++i) text += once;
    return scratch.write(fmt::format("{}.log", times), text);
  };
  const std::string log = repeated(25);
  const auto seconds_writing_by = [&](const std::string& way) {
    return seconds_for([&] {
      test::run_program("/bin/sh",
                        {"-c", R"(rm -f "$3"; "$0" decode "$1" --dbc "$2" )" + way + R"( "$3")",
                         test::program_path("packwatch-cli"), log, orion_file("bms.dbc"),
                         scratch.path("ours.csv")});
    });
  };
  const double synced = seconds_writing_by("--output");
  const double ours =
      seconds_writing_by(">");  // Like the baseline, this does not wait for the disk.
  const double start = steady_seconds();
  test::run_program("/usr/bin/python3", {test::source_file("tests/oracle/reference_decoder.py"),
                                         log, orion_file("bms.dbc"), scratch.path("theirs.csv")});
  const double theirs = steady_seconds() - start;
  figure("decode, the Orion log 25 times over", ours, "s");
  figure("  baseline: python-can and canmatrix", theirs, "s");
  at_least(20, "  ratio", theirs / ours, "times");
  figure("  with --output, which waits for the disk", synced, "s");
  const std::string written = test::bytes_of(scratch.path("ours.csv"));
  at_least(1, "  the two files are the same (1 is yes)",
           !written.empty() && written == test::bytes_of(scratch.path("theirs.csv")) ? 1 : 0, "");
  const double memory = decoding.run(log).at(0);
  figure("memory of the benchmark's process, decoding it", memory, "MB");
  at_most(1, "  more for a log ten times as long", decoding.run(repeated(250)).at(0) - memory,
          "MB");
}

const Group decode_group{"decode", run_decode};

}  // namespace
}  // namespace packwatch::bench
