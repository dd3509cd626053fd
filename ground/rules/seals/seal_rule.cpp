#include "ground/rules/seals/seal_rule.h"

#include <fmt/core.h>

#include "db/reader.h"
#include "ground/checklists/people.h"

namespace packwatch::ground {
namespace {

constexpr Millis read_every = 10_s;

}  // namespace

SealRule::SealRule(RuleContext& context, const db::Reader& past)
    : Rule(context), seals_(Seals::or_none(context.settings().seals_file)) {
  if (const std::vector<Segment> segments = past.segments(); !segments.empty())
    car_id_ = segments.back().car_id;
}

std::vector<Condition> SealRule::conditions(Moment now) const {
  const std::string broken = warning();
  if (broken.empty() || !pack().incoming(now)) return {};
  return {{"seal", Severity::warning, broken, "SEAL BROKEN"}};
}

void SealRule::on_tick() {
  if ((context_.now().steady - read_at_).magnitude() < read_every) return;
  read_at_ = context_.now().steady;
  seals_.read_again();
}

Objection SealRule::seal_digest(const std::string& person, Moment now) {
  if (!is_a_name(person)) return no_operator;
  const std::optional<Description>& car = pack().description();
  if (!pack().live(now) || !car || car->systems.has(System::other_bms))
    return "Sealing needs a live link to a Packwatch car.";
  seals_.add({car->name, car_id_, car->digest, person, wall_text(now.wall, "%F %R")});
  context_.log().add(Note{pack().live(now)->time, now.wall, person,
                          fmt::format("Sealed the digest {:016x}", car->digest)});
  context_.save();
  return std::nullopt;
}

const Seal* SealRule::seal() const {
  return pack().description() ? seals_.of(car_id_, pack().description()->name) : nullptr;
}

std::string SealRule::warning() const {
  return pack().description() ? seals_.warning(car_id_, *pack().description()) : "";
}

}  // namespace packwatch::ground
