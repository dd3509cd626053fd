#include <gmock/gmock.h>

#include "db/reader.h"
#include "db/writer.h"
#include "ground/station/intake.h"
#include "tests/support/scratch.h"

namespace packwatch::test {
namespace {

using namespace ground;
using testing::HasSubstr;

/// A pack of four cells, of which any can be left out of its snapshots.
class Silence : public testing::Test {
 protected:
  Silence() {
    Description car{.name = "four", .layout = {4, 1, 0}};
    PlainLimit{Fault::under_voltage, Place::cell, 3000, 3100, 3200, 500_ms}.add_to(car.limits);
    intake_.on_segment({});
    intake_.on_description({}, car);
  }

  void send_for(Millis duration, const std::vector<Reading<Millivolts>>& cells) {
    for (const Millis end = time_ + duration; time_ < end;) {
      time_ += 100_ms;
      intake_.rules().set_time({time_, time_});
      intake_.on_snapshot({.time = time_, .status = {State::closed}, .cells = cells}, true);
    }
  }

  std::vector<Condition> conditions() const { return intake_.rules().conditions({time_, time_}); }
  const std::vector<Alarm>& alarms() const { return intake_.rules().alarms().alarms(); }

  const Reading<Millivolts> good = 3700_mV;

 private:
  Scratch scratch_;
  db::Writer log_{scratch_.path("run.db")};
  Intake intake_{{}, log_, db::Reader{scratch_.path("run.db")}};
  Millis time_;
};

TEST_F(Silence, ACellThatSaysNothingFirstKeepsOkAwayAndThenAlarms) {
  send_for(2_s, {good, good, good, good});
  send_for(1_s, {good, {}, good, good});
  EXPECT_THAT(conditions(), testing::IsEmpty());
  send_for(1_s, {good, {}, good, good});
  EXPECT_EQ(conditions().at(0).headline, "DATA INCOMPLETE");
  EXPECT_THAT(alarms(), testing::IsEmpty());
  send_for(4_s, {good, {}, good, good});
  EXPECT_EQ(alarms().at(0).raised.text, "Nothing is heard of cell 2");
}

TEST_F(Silence, ACarThatDoesNotTripByItsDeadlineIsCritical) {
  send_for(2_s, {good, 2000_mV, good, good});
  EXPECT_EQ(alarms().at(0).raised.severity, Severity::warning);
  send_for(1_s, {good, 2000_mV, good, good});
  EXPECT_EQ(alarms().at(0).raised.severity, Severity::critical);
  EXPECT_EQ(conditions().at(0).headline, "THE CAR HAS NOT TRIPPED");
}

TEST_F(Silence, ACellThatWasDescribedAndNeverSentAlarms) {
  send_for(6_s, {good, good, good});
  EXPECT_THAT(alarms().at(0).raised.text, HasSubstr("cell 4"));
}

}  // namespace
}  // namespace packwatch::test
