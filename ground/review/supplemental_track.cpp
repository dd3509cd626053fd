#include "ground/review/supplemental_track.h"

namespace packwatch::ground {
namespace {

constexpr Millis report_lasts = 3_s;
constexpr Millis reports_read_ahead = 600_s;

}  // namespace

SupplementalTrack::SupplementalTrack(const db::Reader& log)
    : log_(log), signals_(log.logged_signals()) {
  std::erase_if(signals_,
                [](const Signal& signal) { return !signal.name.starts_with("supplemental_"); });
}

SupplementalReadings SupplementalTrack::at(Millis time) {
  if (!read_.contains(time)) {
    read_ = {time, time + reports_read_ahead};
    std::map<Millis, std::vector<Sample>> samples;
    for (const Signal& signal : signals_) {
      log_.for_each_sample(signal, time - report_lasts, read_.high, [&](Millis when, double value) {
        samples[when].push_back({signal.name, signal.unit, value});
      });
    }
    reports_.clear();
    for (const auto& [when, report] : samples) reports_[when] = gauges_of(report).supplemental();
  }
  auto latest = reports_.upper_bound(time);
  if (latest == reports_.begin() || time - (--latest)->first > report_lasts) return {};
  return latest->second;
}

}  // namespace packwatch::ground
