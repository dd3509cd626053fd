#include "ground/rules/health/health_rule.h"

#include "db/reader.h"

namespace packwatch::ground {
namespace {

constexpr Millis judged_every = 15_s;

}  // namespace

HealthRule::HealthRule(RuleContext& context, const db::Reader& past) : Rule(context) {
  if (pack().description()) health_.set_capacity(pack().description()->capacity);
  if (const std::vector<Segment> segments = past.segments(); !segments.empty())
    last_logged_boot_ = segments.back().start;
}

std::vector<Condition> HealthRule::conditions(Moment /*now*/) const {
  std::vector<Condition> found;
  found.reserve(concerns_.size());
  for (const Concern& concern : concerns_) {
    found.push_back({concern.kind + ":" + std::to_string(concern.channel), Severity::warning,
                     concern.title + ". " + concern.detail, no_headline});
  }
  return found;
}

void HealthRule::on_newest(const Snapshot& snapshot) {
  if (context_.settings().alarms && !context_.from_recording()) health_.hear(snapshot);
}

void HealthRule::on_logged(const Snapshot& snapshot) {
  if (last_logged_boot_ && snapshot.time >= *last_logged_boot_) health_.hear(snapshot);
}

void HealthRule::on_tick() {
  const Moment now = context_.now();
  if (!pack().live(now) || now.steady - judged_at_ < judged_every) return;
  judged_at_ = now.steady;
  concerns_ = health_.concerns();
  // An untrusted reading has had an alarm of its own.
  std::erase_if(concerns_, [](const Concern& concern) { return concern.kind == drops_out_kind; });
}

}  // namespace packwatch::ground
