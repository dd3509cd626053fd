#include <gmock/gmock.h>

#include <filesystem>

#include "tests/support/programs.h"

namespace packwatch::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class CommandLine : public testing::Test {
 protected:
  std::string record_trace(const std::string& csv) {
    return simulate_and_record(scratch, {"solar", "--trace", scratch.write("trace.csv", csv)});
  }
  Scratch scratch;
};

TEST_F(CommandLine, ATraceTellsTheWholeStoryOfAFault) {
  const std::string log = record_trace(
      "time_s,cell_5_v,speed_kmh,reset_button,power,main_switch\n"
      "0,,50,0,1,1\n 2,4.25,50,0,1,1\n"
      "4,,50,1,1,1\n 5,,0,1,1,1\n 6,,0,0,0,1\n"  // Pressed while moving, held, and a power cut.
      "7,,0,0,1,1\n 9,,0,1,1,1\n 10,,0,0,1,1\n 12,,0,0,1,0\n 13,,0,0,1,1\n 15,,0,0,1,1\n");
  std::vector<std::string> kinds;
  for (const ListedEvent& event : events_in(log)) kinds.push_back(event.kind);
  EXPECT_THAT(kinds, ElementsAre("boot", "closed", "trip", "opened", "clear_refused", "boot",
                                 "still_latched", "cleared", "closed"));
  const ListedEvent trip = events_in(log, "trip").at(0);
  EXPECT_EQ(trip.channel, 5);
  EXPECT_DOUBLE_EQ(trip.value, 4.25);
  EXPECT_EQ(events_in(log, "clear_refused").at(0).reason, "car_moving");
  EXPECT_GT(events_in(log, "closed").at(1).time, 12.5);
}

TEST_F(CommandLine, AnUnknownValueIsExportedEmpty) {
  const Row row = export_of(record_trace("time_s,cell_2_v\n0,open\n1,open\n")).back();
  EXPECT_EQ(row.at("cell_2_v"), "");
  EXPECT_EQ(row.at("pack_v"), "");
  EXPECT_EQ(row.at("cell_28_v"), "3.600");
}

TEST_F(CommandLine, RecordingAddsToALogButNeverTheSameCaptureTwice) {
  const std::size_t rows = export_of(record_trace("time_s,voltage_v\n0,3.6\n2,3.6\n")).size();
  EXPECT_EQ(export_of(record_trace("time_s,voltage_v\n0,3.6\n2,3.6\n")).size(), rows);
  const std::vector<Row> both = export_of(record_trace("time_s,voltage_v\n0,3.7\n2,3.7\n"));
  EXPECT_EQ(both.size(), 2 * rows);
  EXPECT_EQ(both.front().at("cell_1_v"), "3.600");
  EXPECT_EQ(both.back().at("cell_1_v"), "3.700");
}

TEST_F(CommandLine, RefusedInputExitsWith1AndLeavesTheOldCapture) {
  const std::string capture = scratch.write("radio.bin", "old");
  const Finished finished = run_program(
      "packwatch-sim", {"run", "solar", "--trace", scratch.write("t.csv", "time_s\n0\nsoon\n"),
                        "--to", "file:" + capture});
  EXPECT_EQ(finished.status, 1);
  EXPECT_THAT(finished.errors, HasSubstr("t.csv:3:"));
  EXPECT_EQ(bytes_of(capture), "old");
}

TEST_F(CommandLine, AMissingCaptureOrLogCreatesNothing) {
  const std::string log = scratch.path("run.db");
  EXPECT_EQ(run_program("packwatch-cli",
                        {"record", "--from", "file:" + scratch.path("none"), "--log", log})
                .status,
            1);
  EXPECT_EQ(run_program("packwatch-cli", {"events", log}).status, 1);
  EXPECT_FALSE(std::filesystem::exists(log));
}

TEST_F(CommandLine, AnExportNeverOverwritesALog) {
  const std::string log = record_trace("time_s\n0\n1\n");
  const std::string before = bytes_of(log);
  EXPECT_EQ(run_program("packwatch-cli", {"export", log, "--output", log}).status, 1);
  EXPECT_EQ(bytes_of(log), before);
}

TEST_F(CommandLine, WrongUsageExitsWith2) {
  EXPECT_EQ(run_program("packwatch-cli", {}).status, 2);
  EXPECT_EQ(run_program("packwatch-cli", {"record", "--from", "pigeon:1", "--log", "x"}).status, 2);
  EXPECT_EQ(run_program("packwatch-sim", {"run", "solar", "--to", "file:/dev/null"}).status, 2);
}

}  // namespace
}  // namespace packwatch::test
