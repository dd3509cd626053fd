// The Review and Inspect tabs, by mouse and keyboard.
#include <gmock/gmock.h>

#include <QApplication>
#include <QListWidget>
#include <QMenu>
#include <QMimeData>
#include <QTest>

#include "db/reader.h"
#include "ground/rules/inspection/inspection_day.h"
#include "ground/sources/import/pack_map.h"
#include "tests/support/programs.h"
#include "tests/support/test_window.h"

namespace packwatch::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class Reviewing : public testing::Test, public TestWindow {
 protected:
  Reviewing() { type("operator", "Chase Car"); }

  void trip_and_review() {
    car.world.sensors[7].value = 47;
    run_for(15_s);
    session->station().sync();
    press(Qt::Key_F4);
    settle();
  }

  void drop(const std::string& path) {
    QMimeData data;
    data.setUrls({QUrl::fromLocalFile(QString::fromStdString(path))});
    QDragEnterEvent enter{{}, Qt::CopyAction, &data, Qt::LeftButton, {}};
    QDropEvent release{{}, Qt::CopyAction, &data, Qt::LeftButton, {}};
    QApplication::sendEvent(window.get(), &enter);
    QApplication::sendEvent(window.get(), &release);
    settle();
  }

  void choose(const QString& list, int line) const {
    auto& widget = dynamic_cast<QListWidget&>(visible(list));
    QTest::mouseClick(widget.viewport(), Qt::LeftButton, {},
                      widget.visualItemRect(widget.item(line)).center());
  }

  void save(const QString& choice, const std::string& name) {
    auto& menu = *window->findChild<QMenu*>("save_menu");
    Q_EMIT menu.aboutToShow();
    for (QAction* action : menu.actions()) {
      if (action->text().startsWith(choice)) action->trigger();
    }
    type("fileNameEdit", QString::fromStdString(scratch.path(name)));
    settle();
  }
};

TEST_F(Reviewing, AFindingLeadsToItsMomentInTheLogBeingRecorded) {
  trip_and_review();
  EXPECT_THAT(text("review_name"), HasSubstr("being recorded"));
  choose("findings", 0);
  EXPECT_THAT(text("cursor_time"), HasSubstr("At 0:00:05"));
  type("new_note", "<i>Fan</i> unplugged");
  EXPECT_EQ(db::Reader{log()}.notes().at(0).time, car.trips().at(0).time);
  QTest::keyClick(&visible("plots"), Qt::Key_B);
  for (int step = 0; step < 10; ++step) QTest::keyClick(&visible("plots"), Qt::Key_Right);
  EXPECT_THAT(text("cursor_time"), HasSubstr("1.0 s apart"));
  save("The whole pack", "between.csv");
  EXPECT_EQ(rows_of(bytes_of(scratch.path("between.csv"))).size(), 10);
  click("replay");
  EXPECT_THAT(text("replay_time"), AllOf(HasSubstr("REPLAY at 0:00:06"), HasSubstr("fault")));
  EXPECT_LE(window->minimumSizeHint().height(), 700);
  EXPECT_LE(window->minimumSizeHint().width(), 1300);
  EXPECT_EQ(session->station().log_failure(), "");
}

TEST_F(Reviewing, ADroppedLogOpensAndABadOneIsRefusedByCause) {
  drop(scratch.write("old.db", bytes_of(source_file("tests/fixtures/format-1/run.db"))));
  EXPECT_THAT(text("review_name"), HasSubstr("old.db"));
  type("new_note", "Seen");
  EXPECT_EQ(dynamic_cast<QListWidget&>(visible("notes")).item(0)->text().right(15),
            "Chase Car: Seen");
  save("Run report", "report.pdf");
  EXPECT_THAT(pdf_text(scratch.path("report.pdf")), HasSubstr("Seen"));
  drop(scratch.write("notes.db", "no log"));
  EXPECT_THAT(text("review_notice"), HasSubstr("not a Packwatch log"));
  EXPECT_THAT(text("review_name"), HasSubstr("old.db"));
}

TEST_F(Reviewing, ALogThatTheAnalysisFindsDamagedTakesNoNote) {
  const std::string path = scratch.path("bad.db");
  {
    db::Writer writer{path};
    for (Millis time; time < 3600_s; time += 1_s)
      writer.add(Snapshot{.time = time, .cells = {3700_mV}});
  }
  db::Connection{path, db::Connection::Mode::read_write}.execute(
      "UPDATE snapshots SET cells = x'ff' WHERE time_ms = 1000000");
  const std::string before = bytes_of(path);
  drop(path);
  type("new_note", "Seen");
  EXPECT_THAT(text("review_notice"), HasSubstr("left as it is"));
  EXPECT_TRUE(bytes_of(path) == before);
}

TEST_F(Reviewing, ACsvFileIsImportedAndItsMapIsKeptForNextTime) {
  drop(scratch.write("monday.csv", "time,Cell 1 (mV),Cell 2 (mV)\n0,3700,3800\n1,3710,3810\n"));
  EXPECT_THAT(text("import_summary"), HasSubstr("2 cells, 3.700 to 3.810 V"));
  type("map_name", "our pack");
  click("import");
  settle();
  EXPECT_THAT(text("review_name"), HasSubstr("our pack"));
  EXPECT_EQ(ground::known_maps().at(0), "our pack");
  drop(scratch.write("tuesday.csv", "time,Cell 1 (mV),Cell 2 (mV)\n0,3600,3800\n"));
  EXPECT_THAT(text("import_summary"), HasSubstr("3.600"));
  EXPECT_FALSE(visible("map_name").isEnabled());
}

TEST_F(Reviewing, InspectionDayRecordsTheMeterBesideTheTripAndPrintsIt) {
  press(Qt::Key_F5);
  car.world.cells[4].value = 4.15;
  run_for(1_s);
  EXPECT_EQ(text("injected"), "4.150 V");
  type("meter", "4.15");
  EXPECT_THAT(text("inspection_notice"), HasSubstr("has not tripped"));
  car.world.cells[4].value = 4.195;
  run_for(2_s);
  EXPECT_THAT(text("tripped_at"), HasSubstr("Tripped at 4.195 V"));
  type("meter", "0.419");
  EXPECT_THAT(text("inspection_notice"), HasSubstr("far from 0.419 V"));
  type("meter", "4,21 V");
  EXPECT_THAT(dynamic_cast<QListWidget&>(visible("inspection_tests")).item(0)->text().toStdString(),
              HasSubstr("fail at 4.21"));
  run_program("packwatch-cli", {"forms", log(), "--output", scratch.path("forms.pdf")});
  EXPECT_THAT(pdf_text(scratch.path("forms.pdf")),
              AllOf(HasSubstr("Channel 5: meter 4.21 V, car 4.195 V"), HasSubstr("FAIL"),
                    testing::Not(HasSubstr("SIMULATED"))));
  EXPECT_TRUE(ground::inspection_results(car.profile, {}, "logs/demo-1.db").simulated);
  click("seal");
  EXPECT_THAT(text("seal_state"), HasSubstr("Sealed by Chase Car"));
}

TEST_F(Reviewing, ATripWithTheContactorsAlreadyOpenIsNoInspection) {
  press(Qt::Key_F5);
  car.world.main_switch = false;
  run_for(5_s);
  car.world.cells[4].value = 4.195;
  run_for(2_s);
  type("meter", "4.195");
  EXPECT_THAT(text("inspection_notice"), HasSubstr("proves nothing"));
}

TEST_F(Reviewing, AChannelThatDoesNotTripIsRecordedAsAFailure) {
  press(Qt::Key_F5);
  run_for(3_s);
  type("meter", "4.4");
  EXPECT_THAT(text("inspection_notice"), HasSubstr("Recorded as a FAIL"));
  EXPECT_EQ(ground::inspection_results(car.profile, db::Reader{log()}.inspections())
                .results.at(0)
                .verdict,
            Verdict::fail);
}

TEST_F(Reviewing, AContactorThatOpensLateFailsTheInspection) {
  press(Qt::Key_F5);
  run_for(3_s);
  car.world.welded = true;
  car.world.cells[4].value = 4.195;
  run_for(1800_ms);
  car.world.welded = false;
  run_for(2_s);
  type("meter", "4.195");
  const TestResult result =
      ground::inspection_results(car.profile, db::Reader{log()}.inspections()).results.at(0);
  EXPECT_EQ(result.verdict, Verdict::fail);
  EXPECT_NEAR(result.delay_s.value_or(0), 1.8, 0.3);
}

}  // namespace
}  // namespace packwatch::test
