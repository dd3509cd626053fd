#include "ground/review/charge_courses.h"

#include <algorithm>

#include "common/text/input_error.h"
#include "db/reader.h"

namespace packwatch::ground {
namespace {

constexpr Millis point_interval = 5_s;
constexpr Millis piece_read_at_once = 1200_s;

}  // namespace

const Trend& ChargeCourses::of(const ChargeRecord& charge) {
  Course& course = courses_[charge.start];
  const Millis from = std::max(charge.start, course.read_to + point_interval);
  const Millis to = std::min(charge.end, from + piece_read_at_once);
  if (from > to) return course.trend;
  course.trend.expect_every(point_interval * 2);
  try {
    db::Reader{log_path_}.for_each_snapshot(from, to, [&](const Snapshot& snapshot) {
      if (snapshot.time < course.read_to + point_interval) return;
      course.read_to = snapshot.time;
      course.trend.add({.time = snapshot.time - charge.start, .summary = snapshot.extremes()});
    });
  } catch (const InputError&) {
    // The status bar says what is wrong with the log.
  }
  if (to < charge.end - 10_s || !charge.ended_because.empty())
    course.read_to = std::max(course.read_to, to - point_interval + 1_ms);
  return course.trend;
}

}  // namespace packwatch::ground
