#include "ground/sources/receiver/link_meter.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

constexpr Millis recent = 10_s;
constexpr std::uint64_t unframed_before_hint = 1000;
constexpr std::uint64_t frames_in_a_stretch = 100;

}  // namespace

void LinkMeter::count_bytes(std::size_t bytes, std::uint64_t bad_frames, Moment now) {
  if (marks_.empty() || now.steady - marks_.back().steady >= 1_s) {
    marks_.push_back({now.steady, totals_.bytes, totals_.packets, totals_.lost});
  }
  while (now.steady - marks_.front().steady > recent) marks_.pop_front();
  totals_.bytes += bytes;
  totals_.bad_frames += bad_frames;
  unframed_bytes_ = std::exchange(framed_, false) ? 0 : unframed_bytes_ + bytes;
}

// One burst of noise leaves few frames after damage, and text between frames loses none.
void LinkMeter::count_frame(std::uint64_t bad_frames) {
  framed_ = true;
  if (std::exchange(bad_at_last_frame_, bad_frames) != bad_frames) ++stretch_.after_damage;
  if (++stretch_.frames < frames_in_a_stretch) return;
  seems_overloaded_ = bad_frames > stretch_.bad_before + stretch_.frames &&
                      totals_.lost > stretch_.lost_before + stretch_.frames &&
                      stretch_.after_damage > stretch_.frames / 4;
  stretch_ = {bad_frames, totals_.lost};
}

void LinkMeter::count_packet(std::uint32_t boot_id, std::uint32_t sequence, Millis outage_after,
                             Moment now) {
  if (sequences_.hear(boot_id, sequence)) ++totals_.packets;
  totals_.lost = sequences_.lost();
  if (heard_at_ && now.steady - *heard_at_ > outage_after) {
    ++totals_.outages;
    // What the outage cost is not the link's loss now.
    marks_ = {{now.steady, totals_.bytes, totals_.packets, totals_.lost}};
  }
  heard_at_ = now.steady;
}

std::string LinkMeter::summary(Moment now) const {
  std::string text = heard_at_ ? duration_text(now.steady - *heard_at_) + " old" : "nothing heard";
  const auto mark = std::ranges::find_if(
      marks_, [&](const Mark& each) { return now.steady - each.steady <= recent; });
  if (mark != marks_.end() && now.steady - mark->steady >= 1_s) {
    const auto lost = static_cast<double>(totals_.lost - std::min(totals_.lost, mark->lost));
    const double sent = lost + static_cast<double>(totals_.packets - mark->packets);
    if (sent > 0) text += fmt::format(", {:.0f} % lost", 100 * lost / sent);
    text += fmt::format(", {:.0f} B/s", static_cast<double>(totals_.bytes - mark->bytes) /
                                            (now.steady - mark->steady).si());
  }
  return text + ", " + counted(static_cast<std::int64_t>(totals_.bad_frames), "bad frame") + ", " +
         counted(static_cast<std::int64_t>(totals_.outages), "outage");
}

std::string LinkMeter::hint() const {
  if (unframed_bytes_ < unframed_before_hint) return "";
  return totals_.link.starts_with("serial:")
             ? "Bytes arrive but never form a frame. Check the baud rate"
             : "Bytes arrive but never form a frame. Check what is sending them";
}

}  // namespace packwatch::ground
