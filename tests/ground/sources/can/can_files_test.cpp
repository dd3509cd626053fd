#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <algorithm>

#include "common/text/dates.h"
#include "ground/sources/can/can_log.h"
#include "ground/sources/can/decode_csv.h"
#include "tests/support/scratch.h"

namespace packwatch::test {
namespace {

using namespace ground;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

/// Each row of `decode` for one frame, without its time and message.
std::vector<std::string> decoded(const std::string& dbc, const std::string& frame) {
  const Scratch scratch;
  CanDatabase database;
  database.add(parse_dbc("bus.dbc", dbc));
  OutputFile file{scratch.path("out.csv")};
  decode_to_csv(scratch.write("bus.log", "(1.5) can0 " + frame + "\n"), database, file);
  file.commit();
  std::vector<std::string> rows;
  std::istringstream text{bytes_of(scratch.path("out.csv"))};
  for (std::string row; std::getline(text, row);) rows.push_back(row.substr(row.find(',', 9) + 1));
  return {rows.begin() + 1, rows.end()};
}

TEST(Dbc, DecodesBothByteOrdersSignsFloatsAndLabels) {
  const std::string dbc = R"(BO_   16   Pack  :  8  Bms
	SG_ Little  :  4 | 12 @1+ ( 0.1 , -5 ) [0|0] "V" X
 SG_ Big : 19|12@0- (1,0) [0|0] "" X
 SG_ Real : 32|32@1- (2,0) [0|0] "" X
VAL_ 16 Big -2 "=low, \"very\"" ;
SIG_VALTYPE_ 16 Real : 1;)";
  EXPECT_THAT(decoded(dbc, "010#3F12AFFE0000C03F"),
              ElementsAre("Little,24.1,", R"(Big,-2,"'=low, ""very""")", "Real,3,"));
  EXPECT_THAT(decoded(dbc, "010#3F12AF"), ElementsAre("Little,24.1,"));
  EXPECT_EQ(decoded(dbc, "010##03F12AFFE0000C03F01020304").size(), 3);
  EXPECT_THAT(decoded(dbc, "00000010#3F12"), ElementsAre());
}

TEST(Dbc, KeepsEveryDigitOfSixtyFourBitsAcrossNineBytes) {
  EXPECT_THAT(decoded("BO_ 1 M: 12 X\n SG_ Serial : 4|64@1+ (1,0) [0|0] \"\" X",
                      "001##0E0FFFFFFFFFFFFFF0F000000"),
              ElementsAre("Serial,18446744073709551614,"));
}

TEST(Dbc, FollowsNestedMultiplexersLongNamesAndJ1939Groups) {
  const std::string dbc = bytes_of(source_file("tests/fuzz/corpus/dbc/features.dbc"));
  EXPECT_THAT(decoded(dbc, "064#511388"), ElementsAre("Page,1,second", "Inner,5,", "LongVolts,4,"));
  EXPECT_THAT(decoded(dbc, "064#111388"), ElementsAre("Page,1,second", "Inner,1,on"));
  EXPECT_THAT(decoded(dbc, "064#501388"), ElementsAre("Page,0,first"));
  EXPECT_THAT(decoded(dbc, "0CFEF105#000000000000C03F"), ElementsAre("Amps,1.5,"));
}

TEST(Dbc, AFlawIsAWarningWithItsLineAndTheRestLoads) {
  const DbcFile file = parse_dbc("bus.dbc", R"(BO_ x Broken: 8 X
 SG_ Orphan : 0|8@1+ (1,0) [0|0] "" X
BO_ 2 Sound: 8 X
 SG_ Bad : 0|99@1+ (1,0) [0|0] "" X
 SG_ Good : 0|8@1+ (1,0) [0|0] "" X
CM_ BO_ 2 "Never closed;
BO_ 3 Later: 1 X)");
  EXPECT_THAT(file.warnings, ElementsAre(HasSubstr("bus.dbc:1:"), HasSubstr("bus.dbc:4:")));
  ASSERT_EQ(file.messages.size(), 2);
  EXPECT_EQ(file.messages[0].parts.size(), 1);
  EXPECT_THAT(complaint_of([] { parse_dbc("a.dbc", "time,volts\n"); }), HasSubstr("not a DBC"));
  EXPECT_THAT(complaint_of([] { parse_dbc("a.dbc", std::string(2 << 20, 'x')); }),
              HasSubstr("longer than 1 MiB"));
}

TEST(Dbc, AMistypedLineSpoilsNoOtherMessageAndIsTold) {
  const DbcFile file = parse_dbc("bus.dbc", R"(BO_ 1 A: 8 X
 SG_ Kept m0 : 0|32@1+ (1,0) [0|0] "" X
 SG_Lost : 0|8@1+ (1,0) [0|0] "" X
BO 2 B: 8 X
 SG_ OfB : 0|8@1+ (1,0) [0|0] "" X
CM_ SG_ 1 Kept "see C:\";
SIG_VALTYPE_ 1 Kept : 1;
SIG_VALTYPE_ 1 Kpet : 1;)");
  EXPECT_THAT(file.warnings, ElementsAre(HasSubstr(":3:"), HasSubstr(":4:"), HasSubstr(":8:"),
                                         HasSubstr(":1: no multiplexer")));
  ASSERT_EQ(file.messages.at(0).parts.size(), 1);
  EXPECT_EQ(file.messages[0].parts[0].type, DbcSignal::Type::float32);
}

struct ReadLog {
  explicit ReadLog(const std::string& text) {
    ByteStream bytes{"bus.log", text};
    const std::unique_ptr<CanLog> log = open_can_log(bytes);
    for (LoggedFrame logged; log->next(logged);) {
      frames.push_back(fmt::format("{} {:X}{} {:02X}", logged.microseconds, logged.frame.id,
                                   logged.frame.extended ? "x" : "",
                                   fmt::join(logged.frame.bytes(), "")));
    }
    remarks = joined(log->remarks(), " ");
  }

  std::vector<std::string> frames;
  std::string remarks;
};

TEST(CanLogs, EveryFormatGivesTheSameFrameHoweverItWasSaved) {
  for (const std::string text :
       {"(0.250000) can0 123#0102\n", "(0.250000000) vcan0 123#01.02 T\n",
        " (000.250000)  can0  RX - -  123   [2]  01 02   '..'\n", "t1232010200FA\n",
        "base dec  timestamps absolute\n 0.25 1 291 Rx d 2 1 2 Length = 0\n",
        "base hex\n 0.250 CANFD 1 Rx 123 Name 1 0 2 2 01 02 0 0\n", ";x\n 1) 250 0123 2 01 02\n",
        " 1) 250.0 Rx 0123 2 01 02\n", " 1) 250.000 1 Rx 0123 2 01 02\n",
        " 1) 250.000 1 Rx 0123 - 2 01 02\n", ";$FILEVERSION=2.0\n 1 250.000 DT 0123 Rx 2 01 02\n",
        ";$COLUMNS=N,O,T,B,I,d,R,L,D\n 1 250.000 FD 1 0123 Rx - 2 01 02\n",
        "Time Stamp,ID,Extended,Dir,Bus,LEN,D1,D2\n250000,00000123,false,Rx,0,2,01,02,\n",
        "Time Stamp;ID;Extended;Bus;LEN;D1;D2\n250000;123;FALSE;0;2;1;2\n"}) {
    std::string returns = text;
    std::ranges::replace(returns, '\n', '\r');
    std::string wide = "\xFF\xFE";
    for (const char c : replaced(text, "\n", "\r\n\r\n")) wide += {c, '\0'};
    for (const std::string& saved :
         {text, "\uFEFF" + returns, wide, text.substr(0, text.size() - 1)}) {
      const ReadLog log{saved};
      EXPECT_THAT(log.frames, ElementsAre("250000 123 0102")) << text;
      EXPECT_EQ(log.remarks, "") << text;
    }
  }
}

TEST(CanLogs, BlfObjectsSpanContainersAndACutIsTold) {
  const std::string file = bytes_of(source_file("tests/fuzz/corpus/can_logs/blf"));
  EXPECT_THAT(
      ReadLog{file}.frames,
      ElementsAre("250000 123 0102", "250000 123x 030000000000000000000000", "250000 123 0405"));
  const ReadLog cut{file.substr(0, file.size() - 20)};
  EXPECT_EQ(cut.frames.size(), 2);
  EXPECT_THAT(cut.remarks, HasSubstr("cut block"));
}

TEST(CanLogs, ANamedFrameIsReadAndACutByteOrALateFrameMisleadsNobody) {
  EXPECT_THAT(ReadLog{"base hex\n 0.25 1 Pack_Cells RX d 1 74 Length = 0 ID = 256\n"}.frames,
              ElementsAre("250000 100 74"));
  EXPECT_THAT(ReadLog{"(0.020) can0 123 [1] 01\n(0.019) can0 123 [1] 02\n(1.0) can0 123 [1] "
                      "03\n(2.0) can0 123 [1] 0"}
                  .frames,
              ElementsAre("20000 123 01", "19000 123 02", "1000000 123 03"));
}

TEST(CanLogs, AdapterStampsCarryOnPastTheirWrap) {
  EXPECT_THAT(ReadLog{"t1230EA5F\rt12300001\r"}.frames,
              ElementsAre("59999000 123 ", "60001000 123 "));
  EXPECT_THAT(ReadLog{"t1230FFFF\rt12300001\r"}.frames,
              ElementsAre("65535000 123 ", "65537000 123 "));
}

TEST(CanLogs, SkippedLinesAreCountedAndTheFirstAreNamed) {
  std::string text;
  for (int line = 0; line < 8; ++line) text += "(1.0) can0 123#01\n(1.0) can0 123#0\n";
  EXPECT_EQ(ReadLog{text}.remarks, "Skipped 8 malformed lines: 2, 4, 6, 8, 10 and more.");
  EXPECT_THAT(complaint_of([&] { ReadLog{text + std::string(2 << 20, '0')}; }),
              AllOf(HasSubstr(":17:"), HasSubstr("1 MiB")));
  EXPECT_THAT(complaint_of([] { ReadLog{"time,volts\n1,2\n"}; }), HasSubstr("not a CAN log"));
}

TEST(Dates, TheUsualSpellingsAgree) {
  const double local = from_local_time(1'784'063'101);
  for (const char* const text :
       {"2026-07-14 21:05:01", "2026/07/14T21:05:01.000", "14.07.2026 21:05:01",
        "14/07/26 21:05:01,0", "Jul 14, 2026 9:05:01 PM", "14-Jul-2026 21:05:01",
        "Tue Jul 14 09:05:01.000 pm 2026", "20260714 21:05:01", "20260714T210501",
        "2026-07-14_21-05-01", "14.07.2026 21.05.01", "14 July 2026 9:05:01 p.m.",
        "14/07/2026 09:05:01 p. m."}) {
    EXPECT_EQ(parse_written_time(text).value().since_1970(DateOrder::day_first), local) << text;
  }
  EXPECT_EQ(
      parse_written_time("2026-07-14T23:05:01.25+02:00").value().since_1970(DateOrder::day_first),
      1'784'063'101.25);
  EXPECT_EQ(parse_written_time("2026-07-14 23:05:01 UTC+02:00").value().seconds_east, 7200);
  EXPECT_EQ(parse_written_time("12:30 am").value().seconds, 1800);
  EXPECT_EQ(parse_written_time("2026-02-30").value().since_1970(DateOrder::day_first),
            std::nullopt);
  EXPECT_FALSE(parse_written_time("closed"));
}

}  // namespace
}  // namespace packwatch::test
