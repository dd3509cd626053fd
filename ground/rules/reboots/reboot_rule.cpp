#include "ground/rules/reboots/reboot_rule.h"

#include <fmt/core.h>

#include "common/text/strings.h"
#include "db/reader.h"

namespace packwatch::ground {
namespace {

/// A car that moves this soon after a boot was moving during it.
constexpr Millis cannot_start_within = 2_s;
/// After a longer silence, it may have stopped and been switched off unheard.
constexpr Millis cannot_stop_within = 5_s;

constexpr Speed under_way = 3_kmh;
/// Quicker than a car that is pushed, or has only just pulled away.
constexpr Speed surely_driven = 10_kmh;

}  // namespace

RebootRule::RebootRule(RuleContext& context, const db::Reader& past) : Rule(context) {
  if (const std::vector<Segment> boots = past.segments(); !boots.empty()) boot_ = boots.back();
}

void RebootRule::on_segment(const Segment& segment) {
  in_question_ = boot_ && boot_->car_id == segment.car_id && segment.car_start == 0_ms;
  boot_ = segment;
  const std::optional<Snapshot>& last = pack().latest();
  speed_before_ = last ? last->status.speed.value().magnitude() : Speed{};
  // A file does not say how long its silence was.
  heard_to_the_end_ = !context_.from_recording() &&
                      context_.now().steady - pack().heard_at().steady <= cannot_stop_within;
}

void RebootRule::on_snapshot(const Snapshot& snapshot) {
  if (!in_question_ || pack().systems().has(System::other_bms)) return;
  const Millis uptime = snapshot.time - boot_->start;
  if (uptime < 0_ms || uptime > cannot_start_within) return;
  const Speed speed = snapshot.status.speed.value().magnitude();
  if (speed >= (speed_before_ >= under_way ? under_way : surely_driven)) return raise(speed);
  if (heard_to_the_end_ && speed_before_ >= under_way) raise(speed_before_);
}

void RebootRule::raise(Speed speed) {
  in_question_ = false;
  context_.raise({fmt::format("reboot:{}", boot_->boot_id), Severity::critical,
                  "The board restarted at " + with_unit(speed) +
                      ". Stop the car, and check the board's supply"},
                 boot_->start);
}

}  // namespace packwatch::ground
