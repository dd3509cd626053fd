#include "ground/rules/health/health_rule.h"

#include "db/reader.h"
#include "ground/wording/wording.h"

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
    const Finding about{.place = concern.place,
                        .channel = static_cast<std::uint16_t>(concern.channel)};
    const std::string where = segment_text(about.place, about.channel, pack().segments());
    found.push_back({.key = concern.kind + ":" + std::to_string(concern.channel),
                     .text = concern.title + where + ". " + concern.detail,
                     .headline = "CHECK THE PACK",
                     .about = about});
  }
  return found;
}

void HealthRule::on_newest(const Snapshot& snapshot) {
  // A capture may go over what the log has already.
  if (snapshot.time <= heard_until_) return;
  heard_until_ = snapshot.time;
  health_.hear(snapshot);
}

void HealthRule::on_logged(const Snapshot& snapshot) {
  if (last_logged_boot_ && snapshot.time >= *last_logged_boot_) on_newest(snapshot);
}

void HealthRule::on_tick() {
  const Moment now = context_.now();
  if (!pack().incoming(now) || (now.steady - judged_at_).magnitude() < judged_every) return;
  judged_at_ = now.steady;
  concerns_ = health_.concerns();
  // An untrusted reading has had an alarm of its own.
  std::erase_if(concerns_, [](const Concern& concern) { return concern.kind == drops_out_kind; });
}

}  // namespace packwatch::ground
