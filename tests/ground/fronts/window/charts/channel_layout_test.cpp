#include "ground/fronts/window/charts/channel_layout.h"

#include <gmock/gmock.h>

#include <QFontMetricsF>

#include "tests/support/test_window.h"

namespace packwatch::test {
namespace {

using namespace ground;
using ui::ChannelLayout;
using ui::ChartLabel;

/// Sizes on the Live tab, on the Fault tab and in Review.
constexpr std::array chart_sizes{QSizeF{860, 130}, QSizeF{700, 110}, QSizeF{400, 110},
                                 QSizeF{300, 96}};

/// The window brings the application and its font.
class ChannelLayouts : public testing::Test, public TestWindow {
 protected:
  ChannelRow cells(int count, int weak, const PackSegments& segments = {}) const {
    Snapshot snapshot;
    for (int cell = 1; cell <= count; ++cell)
      snapshot.cells.emplace_back(Millivolts{cell == weak ? 3720 : 3800});
    return cell_row(snapshot, car.profile.config.limits, segments);
  }

  static QStringList texts_of(const ChannelLayout& layout) {
    QStringList texts;
    for (const ChartLabel& label : layout.labels()) texts << label.text;
    return texts;
  }
};

TEST_F(ChannelLayouts, NoLabelIsCutOrLostAtAnyCountOfCells) {
  for (int count = 1; count <= 512; count += count < 192 ? 1 : 32) {
    for (const QSizeF size : chart_sizes) {
      const int weak =
          std::array{1, (count + 1) / 2, count}.at(static_cast<std::size_t>(count % 3));
      SCOPED_TRACE(testing::Message()
                   << "cell " << weak << " of " << count << ", " << size.width());
      const ChannelRow row = cells(count, weak);
      const ChannelLayout layout{row, "Cells", size, row.reach()};
      QString named;
      for (const ChartLabel& label : layout.labels()) {
        ASSERT_TRUE(QRectF({}, size).contains(label.box));
        ASSERT_GE(label.box.width(), QFontMetricsF{label.font}.horizontalAdvance(label.text));
        if (label.filled) named = label.text;
      }
      const QStringList texts = texts_of(layout);
      for (const std::string& needed : {row.median_text, row.limits[0].label, row.limits[1].label})
        ASSERT_TRUE(texts.contains(QString::fromStdString(needed))) << needed;
      ASSERT_FALSE(texts.filter("▲").isEmpty());
      if (count > 2) {
        ASSERT_TRUE(named.contains(QString::number(weak)));
      }
    }
  }
}

TEST_F(ChannelLayouts, ACell80MillivoltsLowHasALongBarAndItsPlaceInWords) {
  const PackSegments segments{{"1", 40, 0}, {"2", 40, 0}, {"3", 40, 0}, {"rear", 20, 0}};
  const ChannelRow row = cells(140, 87, segments);
  const ChannelLayout layout{row, "Cells", chart_sizes[0], row.reach()};
  EXPECT_GE(layout.bar(86).height(), 30);
  EXPECT_LE(layout.bar(85).height(), 2);
  for (const char* const text : {"▼ Cell 87 (segment 3, cell 7): 3.720 V, 80 mV below the rest",
                                 "Segment 3", "Segment rear", "140", "−100 mV"})
    EXPECT_TRUE(texts_of(layout).contains(text)) << text;
}

TEST_F(ChannelLayouts, EveryTemperatureLimitHasItsLabelInTheLeastHeight) {
  Snapshot snapshot;
  snapshot.sensors.assign(70, Decicelsius{350});
  const ChannelRow row = sensor_row(snapshot, car.profile.config.limits, false);
  const ChannelLayout layout{row, "Temperatures", chart_sizes.back(), row.reach()};
  ASSERT_EQ(row.limits.size(), 4);
  for (const LimitLine& limit : row.limits)
    EXPECT_TRUE(texts_of(layout).contains(QString::fromStdString(limit.label))) << limit.label;
}

}  // namespace
}  // namespace packwatch::test
