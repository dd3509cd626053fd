#pragma once

#include <QWidget>

#include <memory>

#include "common/limit.h"

namespace packwatch::ground {
class Trend;
}

namespace packwatch::ground::ui {

/// Cell voltages, temperatures and current, one above the other on one time axis, with their
/// limits. The only user of QCustomPlot, whose header is slow to compile.
class TrendPlot final : public QWidget {
 public:
  enum class TimeAxis { car_time, before_the_end };

  explicit TrendPlot(TimeAxis axis);
  ~TrendPlot() override;

  /// `compared` is drawn dotted. A picture that has not changed is not drawn again.
  void show_trend(const Trend& trend, const Limits& limits, Millis from, Millis to,
                  const Trend* compared = nullptr);

 private:
  class Plot;
  std::unique_ptr<Plot> plot_;
};

}  // namespace packwatch::ground::ui
