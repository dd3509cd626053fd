#include "ground/sources/receiver/description_assembler.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "common/fingerprint.h"
#include "ground/sources/receiver/limit_mender.h"

namespace packwatch::ground {
namespace {

/// With nothing new, and no packet lost. The first packet of either list may begin a round.
constexpr int rounds_before_giving_up = 4;
constexpr std::size_t live_steps_kept = 9;
constexpr std::size_t most_heard_limits = 512;
/// The protocol asks for a snapshot this often.
constexpr Millis longest_unsaid_interval = 1_s;

std::uint64_t fingerprint_of(const Limits& limits) {
  Fingerprint print;
  limits.for_each([&](const auto& each) {
    print.add(static_cast<std::int64_t>(each.fault), static_cast<std::int64_t>(each.place),
              each.trip, each.clear, each.deadline, std::int64_t{each.passive});
  });
  return print.value();
}

bool same_description(const Description& one, const Description& other) {
  const auto fields = [](const Description& car) {
    std::vector<std::int32_t> warnings;
    car.limits.for_each([&](const auto& limit) { warnings.push_back(limit.warn.count); });
    return std::tuple{car.name,           car.digest,
                      car.layout.cells,   car.layout.parallel,
                      car.layout.sensors, car.capacity,
                      car.systems,        car.charger_resets_under_voltage,
                      car.live_interval,  fingerprint_of(car.limits),
                      warnings,           car.segments};
  };
  return fields(one) == fields(other);
}

}  // namespace

std::optional<Description> DescriptionAssembler::add(const DescriptionPart& part,
                                                     std::uint64_t gaps, Breaches& breaches) {
  if (head_ && head_->digest != part.description.digest) {
    limits_.clear();
    segments_.clear();
    given_up_ = false;
    limit_lists_replaced_ = 0;
  }
  head_ = part.description;
  const std::size_t heard = limits_.size() + segments_.size();
  add_limits(part, breaches);
  add_segments(part, breaches);
  if (limits_.size() + segments_.size() != heard) unbroken_rounds_ = 0;
  if (!(has_all_limits() && has_all_segments()) && !gives_up(part, gaps, breaches))
    return std::nullopt;
  // It waits one round at most.
  if (!live_interval() && !whole_ && !std::exchange(awaits_interval_, true)) return std::nullopt;
  return offer(breaches);
}

std::optional<Description> DescriptionAssembler::hear_live(Millis time, Breaches& breaches) {
  if (time <= last_live_) return std::nullopt;
  if (last_live_) live_steps_.push_back(time - *last_live_);
  if (live_steps_.size() > live_steps_kept) live_steps_.pop_front();
  last_live_ = time;
  return live_steps_.empty() ? std::nullopt : flush(breaches);
}

std::optional<Description> DescriptionAssembler::flush(Breaches& breaches) {
  return awaits_interval_ ? offer(breaches) : std::nullopt;
}

std::optional<Millis> DescriptionAssembler::live_interval() const {
  if (!head_) return std::nullopt;
  if (head_->live_interval != 0_ms) return head_->live_interval;
  if (live_steps_.empty()) return std::nullopt;
  std::vector<Millis> steps{live_steps_.begin(), live_steps_.end()};
  std::ranges::sort(steps);
  const Millis usual = steps[(steps.size() - 1) / 2];
  const std::int64_t periods = (usual + snapshot_period / 2).count / snapshot_period.count;
  return std::clamp(snapshot_period * periods, snapshot_period, longest_unsaid_interval);
}

// A limit is known by what it limits as well as by its position, since a sender may leave out both
// of the numbers that give that.
void DescriptionAssembler::add_limits(const DescriptionPart& part, Breaches& breaches) {
  const std::size_t end = part.limits.empty() ? 0 : part.limits_before + part.limits.size();
  // One list may replace another once, but two that take turns are parts of a longer one.
  if (part.limit_count != 0 && (end > part.limit_count || limit_lists_replaced_ >= 2)) {
    limits_miscounted_ = true;
    breaches.push_back({"Description.limit_count",
                        fmt::format("is {}, but more limits come", part.limit_count),
                        "Send the length of the whole list"});
  }
  const std::size_t count = limits_miscounted_ ? 0 : part.limit_count;
  if (std::exchange(limit_count_, count) != count && count != 0) limits_.clear();

  const auto is_replaced = [&](const HeardLimit& old) {
    return old.packet == part.limits_before &&
           std::ranges::any_of(part.limits, [&](const PlainLimit& fresh) {
             return fresh.fault == old.limit.fault && fresh.place == old.limit.place;
           });
  };
  const std::size_t known = limits_.size();
  std::erase_if(limits_, is_replaced);
  const std::size_t size = limits_.size() + part.limits.size();
  if (size > (count == 0 ? most_heard_limits : count)) {
    limits_.clear();
    ++limit_lists_replaced_;
  }
  if (count == 0 && known > 0 && size > known) {
    breaches.push_back({"Description.limit_count",
                        "is not that of a list that takes several packets, so the log may lack "
                        "some limits",
                        "Send the length of the whole list"});
  }
  for (std::size_t i = 0; i < part.limits.size(); ++i)
    limits_.push_back({part.limits[i], part.limits_before, i});
  std::ranges::sort(limits_, {}, [](const HeardLimit& each) {
    return std::tuple{each.packet, each.index, each.limit.fault, each.limit.place};
  });
}

void DescriptionAssembler::add_segments(const DescriptionPart& part, Breaches& breaches) {
  const std::size_t end = part.segments.empty() ? 0 : part.segments_before + part.segments.size();
  if (end > part.segment_count && (part.segment_count != 0 || part.segments_before != 0)) {
    breaches.push_back({"Description.segment_count",
                        fmt::format("is {}, but more segments come", part.segment_count),
                        "Send the length of the whole list"});
  }
  bool changed = std::exchange(segment_count_, part.segment_count) != part.segment_count;
  for (std::size_t i = 0; i < part.segments.size(); ++i) {
    const auto known = segments_.find(part.segments_before + i);
    changed = changed || (known != segments_.end() && known->second != part.segments[i]);
  }
  if (changed) segments_.clear();
  for (std::size_t i = 0; i < part.segments.size(); ++i)
    segments_[part.segments_before + i] = part.segments[i];
}

bool DescriptionAssembler::gives_up(const DescriptionPart& part, std::uint64_t gaps,
                                    Breaches& breaches) {
  if (std::exchange(gaps_, gaps) != gaps) unbroken_rounds_ = 0;
  if (part.limits_before == 0 && part.segments_before == 0) ++unbroken_rounds_;
  if (given_up_ || unbroken_rounds_ < rounds_before_giving_up) return given_up_;

  const auto tell = [&](const char* field, std::size_t count, std::size_t heard) {
    breaches.push_back({field, fmt::format("is {}, but only {} ever come", count, heard),
                        "Send the length of the whole list, and in each packet how many of it "
                        "come before"});
  };
  if (!has_all_limits()) tell("Description.limit_count", limit_count_, limits_.size());
  if (!has_all_segments()) tell("Description.segment_count", segment_count_, segments_.size());
  return given_up_ = true;
}

std::optional<Description> DescriptionAssembler::offer(Breaches& breaches) {
  awaits_interval_ = false;
  Description car = *head_;
  if (car.layout.cells == 0) {
    breaches.push_back({"Description.cells", "is 0, so a missing cell cannot be noticed",
                        "Send the number of cells in series"});
  }
  car.layout.parallel = std::max<std::uint16_t>(car.layout.parallel, 1);
  car.limits = limits(breaches);
  car.segments = segments(breaches);
  car.live_interval = live_interval().value_or(longest_unsaid_interval);
  // A measured interval wavers, and every change is a new description.
  if (whole_ && head_->live_interval == 0_ms && car.live_interval < whole_->live_interval * 2 &&
      whole_->live_interval < car.live_interval * 2)
    car.live_interval = whole_->live_interval;

  if (car.digest == 0) car.digest = fingerprint_of(car.limits);
  if (whole_ && whole_->digest == car.digest && whole_->limits.size() == car.limits.size() &&
      fingerprint_of(whole_->limits) != fingerprint_of(car.limits)) {
    breaches.push_back({"Description.digest",
                        "stays the same while the limits change, so a seal cannot see that",
                        "Change it with the limits, or leave it out"});
  }
  if (whole_ && same_description(*whole_, car)) return std::nullopt;
  return whole_ = std::move(car);
}

Limits DescriptionAssembler::limits(Breaches& breaches) const {
  Limits all;
  for (const HeardLimit& heard : limits_) {
    const std::optional<PlainLimit> limit = mended(heard.limit, head_->layout.cells, breaches);
    if (!limit) continue;
    const std::size_t before = all.size();
    limit->add_to(all);
    if (all.size() > before) continue;
    breaches.push_back({"Description.limits", "has too many in one unit, and the last are left out",
                        fmt::format("Send {} at most", decltype(all.voltage)::capacity)});
  }
  return all;
}

// Each segment lies after those before it, so the list ends at the first that is absent or bad.
PackSegments DescriptionAssembler::segments(Breaches& breaches) const {
  PackSegments all;
  int cells = 0;
  int sensors = 0;
  for (const auto& [index, segment] : segments_) {
    if (index != all.size() || index == max_cells) break;
    cells += segment.cells;
    sensors += segment.sensors;
    if (cells > head_->layout.cells || sensors > head_->layout.sensors) {
      breaches.push_back(
          {"Description.segments",
           fmt::format("hold more cells or sensors than the pack, so those from {} on are left out",
                       index + 1),
           "Give each segment only its own"});
      break;
    }
    all.push_back(segment);
    if (segment.name.empty()) all.back().name = std::to_string(index + 1);
  }
  return all;
}

}  // namespace packwatch::ground
