#include <gmock/gmock.h>
#include <sys/resource.h>

#include <csignal>

#include "db/reader.h"
#include "ground/rules/seals/seal_rule.h"
#include "ground/view/banner_view.h"
#include "tests/support/test_pit.h"

namespace packwatch::test {
namespace {

using testing::HasSubstr;

/// While it lasts, no file of this process can grow.
class FullDisk {
 public:
  FullDisk() {
    std::signal(SIGXFSZ, SIG_IGN);
    getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit none{0, before_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &none);
  }
  ~FullDisk() { setrlimit(RLIMIT_FSIZE, &before_); }

 private:
  rlimit before_{};
};

std::vector<Millis> live_times_in(const std::string& log) {
  std::vector<Millis> times;
  db::Reader{log}.for_each_snapshot({}, db::Reader::end_of_time, [&](const Snapshot& each) {
    if (each.origin == Origin::live) times.push_back(each.time);
  });
  return times;
}

TEST(NothingIsLost, OnAFullDiskTheStationGoesOnAndThenCatchesUp) {
  TestPit pit;
  ground::BannerView banner;
  {
    const FullDisk full;
    pit.trip();
    pit.station->sync();
    pit.run_for(1_s);
    banner = pit.banner();
  }
  EXPECT_EQ(banner.title, "FAULT, PACK ISOLATED, NOT RECORDING");
  EXPECT_THAT(banner.detail, HasSubstr("sensor 3"));
  EXPECT_EQ(pit.station->alarms().sounding(), Severity::critical);
  pit.station->finish();
  EXPECT_EQ(pit.banner().title, "FAULT, PACK ISOLATED");
  const std::vector<Millis> times = live_times_in(pit.log());
  EXPECT_EQ(times.back() - times.front(), snapshot_period * (std::ssize(times) - 1));
  EXPECT_TRUE(db::Reader{pit.log()}.freeze_frame(pit.car.trips().at(0).time));
}

TEST(NothingIsLost, SettingTheLaptopsClockBackReordersNothing) {
  TestPit pit;
  pit.trip();
  const auto confirm = [&](const char* step) {
    return pit.work_checklist([&](auto& steps) { return steps.confirm(step, "Chase Car"); });
  };
  EXPECT_EQ(confirm("stopped"), std::nullopt);
  pit.clock_error = -86'400_s;
  pit.car.cut_power();
  pit.run_for(2_s);
  EXPECT_EQ(confirm("isolated"), std::nullopt);
  const Millis last = pit.station->pack().latest().value().time;
  pit.restart_station();
  EXPECT_EQ(pit.clearing().walkthrough().current()->id, "inspection");
  EXPECT_EQ(live_times_in(pit.log()).back(), last);
  const std::vector<Segment> segments = db::Reader{pit.log()}.segments();
  EXPECT_LT(segments.at(1).wall_start, segments.at(0).wall_start);
}

TEST(Seal, ACarWithOneChangedLimitRaisesTheWarning) {
  const Scratch scratch;
  const std::string seals = scratch.path("config/seals.toml");
  const std::string text = bytes_of(source_file("car/profiles/solar.toml"));
  const auto banner_for = [&](const std::string& profile, bool seal) {
    TestCar car{parse_profile("mine.toml", profile)};
    const Scratch folder;
    ground::Station station{{folder.path("run.db"), {.seals_file = seals}}};
    auto& rule = station.rule<ground::SealRule>();
    car.also_to = [&](Bytes frame) { station.receive(frame, {car.now()}); };
    car.run_for(8_s);
    if (seal) rule.seal_digest("Crew \"Two\"", {car.now()});
    EXPECT_EQ(station.alarms().sounding().has_value(), !rule.warning().empty());
    return banner_view(station, {}, {car.now()});
  };
  EXPECT_EQ(banner_for(text, true).title, "PACK OK");
  EXPECT_EQ(banner_for(replaced(text, "Solar car", "Our car"), false).title, "PACK OK");
  const ground::BannerView changed =
      banner_for(replaced(text, "trip_c = 45", "trip_c = 46"), false);
  EXPECT_EQ(changed.title, "SEAL BROKEN");
  EXPECT_THAT(changed.detail, HasSubstr("Crew \"Two\" sealed"));
}

TEST(Seal, ABadFileIsNeitherFatalNorOverwrittenAndIsReadOnceMended) {
  const Scratch scratch;
  const std::string path = scratch.write("seals.toml", "[[seel]]\n");
  ground::Seals seals = ground::Seals::or_none(path);
  const ground::Seal seal{"Solar car", 1, 7, "Crew Two", "2026-07-14"};
  EXPECT_THAT(seals.trouble(), HasSubstr("seel"));
  EXPECT_THAT(complaint_of([&] { seals.add(seal); }), HasSubstr("seel"));
  scratch.write("seals.toml", "");
  ground::Seals{path}.add(seal);
  seals.read_again();
  EXPECT_EQ(seals.trouble(), "");
  EXPECT_NE(seals.of(1, ""), nullptr);
}

}  // namespace
}  // namespace packwatch::test
