#include <fmt/format.h>
#include <gmock/gmock.h>

#include <filesystem>

#include "common/text/data_files.h"
#include "db/reader.h"
#include "ground/sources/import/file_reading.h"
#include "ground/sources/import/proposal.h"
#include "ground/sources/import/saved_maps.h"
#include "ground/station/log_import.h"
#include "tests/support/programs.h"

namespace packwatch::test {
namespace {

using namespace ground;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

class CsvImport : public testing::Test {
 protected:
  static constexpr const char* usual_map =
      "[cells]\nsignal = \"Cell{n}\"\ninvalid = [-1]\n[current]\nsignal = \"Amps\"\nscale = -1\n";
  static constexpr const char* clean =
      "Time,Cell1,Cell2,Amps\n10.0,3.7,3.8,1.5\n10.5,3.6,,2\n11.5,3.5,3.6,3\n";

  ImportSummary import(const std::string& csv, const std::string& toml = usual_map,
                       const Pace& pace = unwatched) const {
    return import_file(scratch.write("in.csv", csv), load_maps({scratch.write("map.toml", toml)}),
                       log, pace);
  }

  /// Each snapshot's time, cells and current, from a new log.
  std::vector<std::string> imported(const std::string& csv,
                                    const std::string& toml = usual_map) const {
    std::filesystem::remove(log);
    import(csv, toml);
    std::vector<std::string> rows;
    db::Reader{log}.for_each_snapshot({}, db::Reader::end_of_time, [&](const Snapshot& each) {
      std::string row = std::to_string(each.time.count);
      for (const auto& cell : each.cells)
        row += cell.valid() ? " " + std::to_string(cell.value().count) : " -";
      rows.push_back(row + " " + std::to_string(each.status.current.value().count));
    });
    return rows;
  }

  Scratch scratch;
  std::string log = scratch.path("run.db");
};

TEST_F(CsvImport, AMapsSegmentsAreLogged) {
  import(clean, std::string{"segments = 2\n"} + usual_map);
  EXPECT_THAT(db::Reader{log}.description_at({}).value().segments,
              ElementsAre(PackSegment{"1", 1}, PackSegment{"2", 1}));
}

TEST_F(CsvImport, SegmentsThatDoNotFitTheFileAreRefused) {
  EXPECT_THAT(complaint_of([&] { import(clean, std::string{"segments = 3\n"} + usual_map); }),
              HasSubstr("map.toml:1: the pack's 2 cells cannot be shared equally by 3 segments"));
}

TEST_F(CsvImport, AnotherPackInTheSameLogIsRemarked) {
  import(clean);
  import("Time,Cell1,Cell2,Amps\n1,3.7,3.8,1\n2,3.7,3.8,1\n");
  EXPECT_TRUE(db::Reader{log}.notes().empty());
  const ImportSummary summary = import("Time,Cell1,Amps\n1,3.7,1\n2,3.7,1\n");
  const auto names_both = testing::ContainsRegex("2 cells .* 1 cell ");
  EXPECT_THAT(summary.remarks, testing::Contains(names_both));
  EXPECT_THAT(db::Reader{log}.notes(), ElementsAre(testing::Field(&Note::text, names_both)));
}

TEST_F(CsvImport, AnEmptyMapIsRefusedButOneWithNoPackIsNot) {
  EXPECT_THAT(complaint_of([&] { import(clean, "# To do\n"); }), HasSubstr("is an empty map"));
  EXPECT_EQ(import(clean, "format = 1\n").other_signals.size(), 3);
}

TEST_F(CsvImport, ACompressedFileIsRefusedAsOneAndSoIsACapture) {
  const std::string packed = std::string{"\x1F\x8B\x08"} + clean;
  EXPECT_THAT(complaint_of([&] { import(packed); }), HasSubstr("gunzip"));
  const Finished run =
      run_program("packwatch-cli",
                  {"record", "--from", "file:" + scratch.write("in.gz", packed), "--log", log});
  EXPECT_NE(run.status, 0);
  EXPECT_THAT(run.errors, HasSubstr("gunzip"));
}

TEST_F(CsvImport, AnOrdinaryFileGivesWhatACleanOneDoes) {
  const auto same = ElementsAre("0 3700 3800 -1500", "500 3600 - -2000", "1500 3500 3600 -3000");
  EXPECT_THAT(imported(clean), same);
  for (const char* const csv :
       {"\uFEFFLogger 2, run 7\r\n\r\n TIME ; cell 1 (V) "
        ";Cell_2;AMPS\r\ns;V;V;A\r\n10;3,7;3,8;1,5\r\n;;;\r\n10,5;3,6;;2\r\n11,5;3,5;3,6;3\r\n12;"
        "3,",
        "Time (ms)\tCell2\tCell1\tAmps\tTemp "
        "\xB0\x43\r100\t3.8\t3.7\t1.5\t1\r600\t\t3.6\t2\t1\r1600\t3.6\t3.5\t3\t1",
        "Time,Cell1,Cell2,Amps\n1784063101500,3.5,3.6,3\n1784063100500,3.6,n/"
        "a,2\n1784063100000,3.7,3.8,1.5\n",
        "Time,Cell1,Cell2,Amps\n23:59:59.0,\"3,7\",\"3,8\",\"1,5\"\n23:59:59.5,\"3,6\",,2\n00:00:"
        "00.5,\"3,5\",\"3,6\",3\n",
        "Date,Time,Cell1,Cell2,Cell3,Amps\n7/14/26,1:59:59 PM,3.7,3.8,-1,1.5\n7/14/26,1:59:59.5 "
        "PM,3.6,-1,-1,2\n7/14/26,2:00:00.5 PM,3.5,3.6,-1,3\n",
        "Time,Cell1,Cell2,Amps\n105959,3.7,3.8,1.5\n105959.5,3.6,,2\n110000.5,3.5,3.6,3\n",
        "Time (min),Cell1,Cell2,Amps\n1,3.7,3.8,1.5\n1.008333,3.6,,2\n1.025,3.5,3.6,3\n",
        "time_ns,Cell1,Cell2,Amps\n1e12,3.7,3.8,1.5\n1.0005e12,3.6,,2\n1.0015e12,3.5,3.6,3\n",
        "\uFEFFCell1,Cell2,Amps,Time,\xB0\n3.7,3.8,1.5,0\n3.6,,2,0.5\n3.5,3.6,3,1.5\n"}) {
    EXPECT_THAT(imported(csv), same) << csv;
  }
}

TEST_F(CsvImport, RowsOfOneSecondAreSpreadAndARestartCarriesOn) {
  EXPECT_THAT(imported("t,Cell1,Amps\n7,3,0\n7,3,0\n8,3,0\n9,3,0\n0,3,0\n"),
              ElementsAre("0 3000 0", "500 3000 0", "1000 3000 0", "2000 3000 0", "3000 3000 0"));
}

TEST_F(CsvImport, WhatIsAmbiguousNamesTheSettingThatSettlesIt) {
  const std::string dated = "Time,Cell1,Amps\n03/04/2026 10:00:00,3.7,1\n";
  EXPECT_THAT(complaint_of([&] { import(dated); }),
              AllOf(HasSubstr("03/04/2026"), HasSubstr("order = \"day_first\"")));
  import(dated, usual_map + std::string{"[time]\norder = \"month_first\""});
  EXPECT_EQ(db::Reader{log}.segments().at(0).wall_start,
            Millis::from_si(from_local_time(1'772'618'400)));
  const std::string commas = "Time,Cell1,Amps\n1,\"3,712\",1\n";
  EXPECT_THAT(complaint_of([&] { import(commas); }),
              AllOf(HasSubstr("in.csv:2:"), HasSubstr("decimal_comma")));
  EXPECT_THAT(imported(commas, "decimal_comma = true\n" + std::string{usual_map}),
              ElementsAre("0 3712 -1000"));
}

TEST_F(CsvImport, SkippedLinesAndMistakesInTheMapAreNamed) {
  EXPECT_THAT(import(clean + std::string{"reboot\n12,1,2,3,4,5\n"}).remarks,
              ElementsAre(HasSubstr("2 lines: 5, 6.")));
  EXPECT_THAT(complaint_of([&] { import(clean, "\uFEFF[cells]\r\nsignal = \"Volt{n}\"\r\n"); }),
              AllOf(HasSubstr("map.toml:2:"), HasSubstr("\"Cell{n}\"")));
  EXPECT_THAT(complaint_of([&] { import(clean, "[cells]\nsignal = \"Cell{n}\"\nscael = 2"); }),
              AllOf(HasSubstr("map.toml:3:"), HasSubstr("Write scale")));
  EXPECT_THAT(complaint_of([&] { import(std::string(30'000, ',')); }), HasSubstr("20,000 columns"));
}

TEST_F(CsvImport, ANumberCutByAPowerLossIsNotBelieved) {
  const std::string start = "Time,Amps,Cell1,Cell2\n0,0,3.712,3.713\n1,0,3.712,3.713\n";
  EXPECT_EQ(imported(start + "2,0,3.712,3.").size(), 2);
  EXPECT_EQ(imported(start + "2,0,3\n3,0,3.712,3.713\n").size(), 3);
  EXPECT_EQ(imported(start + "2,0,3.712,3.714").size(), 3);
}

TEST_F(CsvImport, RowsFollowTheHeaderThatIsAboveThem) {
  EXPECT_THAT(
      imported("Time,Cell1,Amps\n0,3.7,1\nTime,Amps,Cell1,Speed\n1,2,3.6,9\nCell1,Time\n3.5,2\n"),
      ElementsAre("0 3700 -1000", "1000 3600 -2000", "2000 3500 0"));
}

TEST_F(CsvImport, StrayQuotesUnitsAndOneGarbledTimeLoseNothingElse) {
  EXPECT_THAT(
      imported("Time,Cell1,Amps,Note\n0,3.7 V,1A,\"pit\n1,2.5,0x02,\n2203,3,3,\n3,3.6,0,\"go\"\n"),
      ElementsAre("0 3700 -1000", "1000 2500 -2000", "3000 3600 0"));
  EXPECT_THAT(import("Time,Cell1,Amps\n0,3.7,1\n1,3.7,(2)\n").remarks,
              ElementsAre(HasSubstr("1 reading: 3.")));
}

TEST_F(CsvImport, TimesThatLookLikeOtherNumbersAreKnownByTheirValues) {
  for (const char* const rows :
       {"45458.5,3,0\n45458.50001157,3,0\n", "20240615120059,3,0\n20240615120100,3,0\n"})
    EXPECT_THAT(imported("Stamp,Cell1,Amps\n" + std::string{rows}),
                ElementsAre("0 3000 0", "1000 3000 0"));
}

TEST_F(CsvImport, NoColumnIsTakenForAnother) {
  EXPECT_THAT(complaint_of([&] { import("Cell1,Cell2,Amps\n3.7,3.7,0\n"); }),
              HasSubstr("no column of times"));
  EXPECT_THAT(complaint_of([&] { import("Time,Cell1,Amps (A),Amps (Ah)\n0,3.7,1,77\n"); }),
              HasSubstr(R"x(fits both "Amps (A)" and "Amps (Ah)")x"));
}

TEST_F(CsvImport, ModulesWhoseCellsHaveTheSameNamesAreKeptApart) {
  const std::string cells =
      " 4 X\n SG_ Cell1 : 0|16@1+ (0.0001,0) [0|0] \"V\" X\n SG_ Cell2 : 16|16@1+ (0.0001,0) [0|0] "
      "\"V\" X\n";
  const PackMap map =
      load_maps({scratch.write("map.toml", "[cells]\nsignal = \"Cell{n}\"\ninvalid = [6.5535]\n")},
                {scratch.write("bus.dbc", "BO_ 1 Front:" + cells + "BO_ 2 Rear:" + cells)});
  import_file(scratch.write("bus.log", "(1.0) can0 001#88908890\n(1.0) can0 002#A861FFFF\n"), map,
              log, unwatched);
  const Row row = export_of(log).at(0);
  EXPECT_EQ(row.at("cell_1_v"), "3.700");
  EXPECT_EQ(row.at("cell_3_v"), "2.500");
  EXPECT_FALSE(row.contains("cell_4_v"));
}

TEST_F(CsvImport, ModulesThatEachCountTheirOwnCellsAreProposedAndKeptApart) {
  const std::string layout =
      " 3 X\n SG_ CellId : 0|8@1+ (1,0) [0|0] \"\" X\n SG_ CellVoltage : 8|8@1+ (0.02,0) [0|0] "
      "\"V\" X\n";
  const std::string dbc =
      scratch.write("bus.dbc", "BO_ 1 Front:" + layout + "BO_ 2 Rear:" + layout);
  std::string frames;
  for (int second = 1; second < 5; ++second)
    frames += fmt::format(
        "({0}.0) can0 001#00B400\n({0}.0) can0 002#00B600\n({0}.0) can0 001#01B500\n({0}.0) can0 "
        "002#01B700\n",
        second);
  const std::string file = scratch.write("bus.log", frames);
  import_file(file, load_maps({scratch.write("map.toml", propose_map(file, {dbc}).toml())}), log,
              unwatched);
  const Row row = export_of(log).at(0);
  EXPECT_EQ(row.at("cell_2_v"), "3.620");
  EXPECT_EQ(row.at("cell_3_v"), "3.640");
  EXPECT_EQ(row.at("cell_4_v"), "3.660");
}

TEST_F(CsvImport, AFlagInAMessageOfItsOwnStillMarksItsCell) {
  const PackMap map = load_maps(
      {scratch.write("map.toml", "[cells]\nsignal = \"Cell{n}\"\nvalid_if = \"Valid{n}\"\n")},
      {scratch.write("bus.dbc",
                     "BO_ 1 Cells: 1 X\n SG_ Cell1 : 0|8@1+ (0.02,0) [0|0] \"V\" X\n"
                     "BO_ 2 Flags: 1 X\n SG_ Valid1 : 0|8@1+ (1,0) [0|0] \"\" X\n")});
  import_file(scratch.write("bus.log", "(1.0) can0 001#B4\n(1.9) can0 002#00\n(2.0) can0 001#20\n"),
              map, log, unwatched);
  EXPECT_EQ(db::Reader{log}.latest_snapshot({}, 9_s).value().cells.at(0).validity(),
            Validity::implausible);
}

TEST_F(CsvImport, AFaultHoldsWhileAnyOfItsFlagsDoes) {
  import("Time,Cell1,Amps,Fault1,Fault2\n0,3.7,0,0,0\n1,3.7,0,0,1\n2,3.7,0,1,0\n3,3.7,0,0,0\n",
         usual_map + std::string{"[[fault]]\nsignal = \"Fault{n}\"\n"});
  const std::vector<ListedEvent> events = events_in(log);
  ASSERT_EQ(events.size(), 2);
  EXPECT_EQ(events[0].time, 1);
  EXPECT_EQ(events[1].time, 3);
}

TEST_F(CsvImport, ManyTitleRowsAndAGermanDateColumnAreRead) {
  std::string csv;
  for (int line = 0; line < 15; ++line) csv += "Title\n";
  csv += "Datum;Uhrzeit;Cell1;Amps\n";
  for (int second = 10; second < 40; ++second)
    csv += fmt::format("14.07.2026;17:00:{};3,7;0\n", second);
  EXPECT_EQ(imported(csv).size(), 30);
  EXPECT_TRUE(db::Reader{log}.segments().at(0).wall_start);
}

TEST_F(CsvImport, TheProposalKeepsADeadCellAndConvertsFahrenheitAndKelvin) {
  for (const auto& [unit, sixty] : {std::pair{"°F", 140.0}, {"K", 333.15}}) {
    const std::string csv =
        fmt::format("Time,Cell1,Cell2,Cell3,Temp1 ({}),Amps\n0,3.7,0,3.9,{},0\n", unit, sixty);
    const std::string toml = propose_map(scratch.write("own.csv", csv), {}).toml();
    EXPECT_THAT(toml, HasSubstr("\"Cell2\" only ever reads 0"));
    EXPECT_THAT(imported(csv, toml), ElementsAre("0 3700 - 3900 0"));
    EXPECT_EQ(export_of(log).at(0).at("temp_1_c"), "60.0");
  }
}

TEST_F(CsvImport, ACorrectedMapIsChosenBeforeTheOneThatItCorrects) {
  const std::string file = scratch.write("own.csv", "Time,Zelle1,Zelle2,Amps\n0,3.7,3.8,1\n");
  Proposal proposal = propose_map(file, {});
  const std::string first = user_config_file("maps/" + save_map(proposal, "run") + ".toml");
  std::filesystem::last_write_time(first,
                                   std::filesystem::last_write_time(first) - std::chrono::hours{1});
  proposal.choices[static_cast<std::size_t>(Role::current)].scale = -1;
  const std::string second = save_map(proposal, "run");
  EXPECT_EQ(known_map_for(file, true, unwatched), second);
}

TEST_F(CsvImport, AFailureLeavesTheLogAsItWasAndASecondImportAddsNothing) {
  const Pace gives_up = [](double share) {
    if (share >= 0.4) throw Cancelled{};
  };
  EXPECT_THROW(import(clean, usual_map, gives_up), Cancelled);
  EXPECT_FALSE(std::filesystem::exists(log));
  import(clean);
  const std::vector<Row> once = export_of(log);
  EXPECT_THROW(import(replaced(clean, "3.7", "3.9"), usual_map, gives_up), Cancelled);
  EXPECT_TRUE(import(clean).was_there);
  EXPECT_EQ(export_of(log), once);
  EXPECT_EQ(db::Reader{log}.segments().size(), 1);
  import(replaced(clean, "3.7", "3.9"));
  EXPECT_EQ(export_of(log).at(3).at("time_s"), "2.500");
}

TEST_F(CsvImport, ACellAtZeroVoltsKeepsItsNumberAndIsUntrusted) {
  EXPECT_THAT(imported("Time,Cell1,Cell2,Cell3,Amps\n0,3.7,0,3.9,0\n"),
              ElementsAre("0 3700 - 3900 0"));
}

TEST_F(CsvImport, TheProposalFindsScalesAndTheSignOfTheCurrent) {
  std::string csv = "millis,M1_C1,M1_C2,M2_C1,pack current,motor current,NTC1,NTC2,SoC\n";
  for (int row = 0; row < 100; ++row) {
    const int load = row * 7 % 30;
    csv += fmt::format("{},{},{},{},{},9,251,263,0.8\n", row * 100, 3700 - load, 3710 - load,
                       3720 - load, load);
  }
  const std::string toml =
      propose_map(scratch.write("own.csv", replaced(csv, "M1_C1,M1_C2,M2_C1",
                                                    "Mod1_Cell1,Mod1_Cell2,Mod2_Cell1")),
                  {})
          .toml();
  EXPECT_EQ(imported(bytes_of(scratch.path("own.csv")), toml).at(1), "100 3693 3703 3713 -7000");
  const Row first = export_of(log).at(0);
  EXPECT_EQ(first.at("temp_2_c"), "26.3");
  EXPECT_EQ(first.at("soc_pct"), "80.00");
}

class RealRecordings : public testing::Test {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(data(""))) GTEST_SKIP() << "The shared data is absent.";
  }
  static std::string data(const std::string& name) { return source_file("../shared/data/" + name); }
  static ImportSummary as_proposed(const std::string& file,
                                   const std::vector<std::string>& dbc_files) {
    PackMap map;
    add_to_map("proposed", propose_map(data(file), dbc_files).toml(), map);
    return preview_import(data(file), map);
  }
  static void expect_cells(const ImportSummary& summary, int count, double lowest, double highest) {
    EXPECT_EQ(summary.layout.cells, count);
    EXPECT_NEAR(summary.extremes.lowest_cell.value().value.si(), lowest, 0.0011);
    EXPECT_NEAR(summary.extremes.highest_cell.value().value.si(), highest, 0.0011);
  }
};

TEST_F(RealRecordings, OrionHas26CellsByItsOwnDbcAndByTheShippedMap) {
  expect_cells(as_proposed("can/orion-solar-car/bms.log", {data("can/orion-solar-car/bms.dbc")}),
               26, 3.6983, 3.7045);
  const Scratch scratch;
  run_program("packwatch-cli", {"import", data("can/orion-solar-car/bms.log"), "--map", "orion",
                                "--log", scratch.path("run.db")});
  EXPECT_NEAR(std::stod(export_of(scratch.path("run.db")).back().at("pack_v")), 96.27, 0.01);
  expect_cells(preview_import(data("can/orion-slcan/live_capture.txt"), load_maps({"orion"})), 26,
               3.386, 3.477);
}

TEST_F(RealRecordings, TheDamagedCaptureHasNoneOfItsFalseLows) {
  const ImportSummary summary =
      preview_import(data("can/orion-slcan/709am.txt"), load_maps({"orion"}));
  EXPECT_EQ(summary.layout.cells, 26);
  EXPECT_GT(summary.extremes.lowest_cell.value().value, 3700_mV);
}

TEST_F(RealRecordings, TheVoltHas48Cells) {
  expect_cells(
      as_proposed("can/chevy-volt/volt-slaves-resting.csv", {data("can/chevy-volt/Volt_BMS.dbc")}),
      48, 3.528, 3.574);
}

TEST_F(RealRecordings, EafitKeepsAbsentUntrustedAndGlitchedReadingsOutOfTheExtremes) {
  const ImportSummary summary = as_proposed("telemetry/eafit-solar-car.csv", {});
  expect_cells(summary, 29, 3.912, 4.143);
  EXPECT_EQ(summary.snapshots, 2732);
  EXPECT_GT(summary.extremes.coldest.value().value, 30_degC);
}

TEST_F(RealRecordings, EveryDbcAndCanLogLoads) {
  int files = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(data(""))) {
    const std::string path = entry.path();
    const bool is_dbc = path.ends_with(".dbc") || path.ends_with(".DBC");
    const bool is_log = entry.is_regular_file() &&
                        path.find("/can", data("").size() - 1) != std::string::npos &&
                        path.find("LICENSE") == std::string::npos;
    if (!is_dbc && !is_log) continue;
    const Finished run = run_program(
        "packwatch-cli", {"decode", is_dbc ? data("formats/can-logs/single_frame.asc") : path,
                          "--dbc", is_dbc ? path : data("formats/dbc/motohawk.dbc")});
    EXPECT_EQ(run.status, 0) << run.errors;
    ++files;
  }
  EXPECT_GT(files, 70);
}

}  // namespace
}  // namespace packwatch::test
