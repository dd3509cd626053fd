#include "ground/sources/import/mapped_bus.h"

#include <fmt/format.h>

#include "common/text/input_error.h"
#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

/// Long enough for every cell to have had its turn. One that comes later starts a new segment.
constexpr Millis learning_time = 2_s;

}  // namespace

MappedBus::MappedBus(PackMap map, Listener& listener, Timeline& timeline)
    : map_(std::move(map)),
      listener_(listener),
      timeline_(timeline),
      decoder_(map_),
      mapper_(map_, decoder_.all_signals()) {}

void MappedBus::check(const PackMap& map) {
  if (map.database.messages().empty())
    throw InputError(map.name, 0, "this map describes no CAN frames",
                     "Give the bus's DBC file, with --dbc or in a [[device]]");
  const PackMapper bound{map, FrameDecoder{map}.all_signals()};
}

void MappedBus::hear(const BusFrame& frame, Moment now) {
  ++frames_;
  const FrameDecoder::Result result = decoder_.decode(frame, record_.values);
  if (result == FrameDecoder::Result::bad_checksum) ++bad_checksums_;
  if (result != FrameDecoder::Result::decoded) return;
  ++decoded_;
  if (!first_heard_) end_at_first_ = timeline_.end();
  first_heard_ = first_heard_.value_or(now.steady);
  record_.time = now.steady - *first_heard_;
  tick(now);

  const bool leads = timeline_.last() && timeline_.last()->start == own_segment_;
  if (leads && record_.time - last_news_ > silence_for_outage(1_s))
    listener_.on_outage({last_news_ + shift_, record_.time + shift_});
  if (leads) timeline_.extend_to(record_.time + shift_);
  // Beside a Packwatch car, its clock is the log's.
  if (!leads && timeline_.end() > end_at_first_)
    mapper_.start(listener_, 0, timeline_.end() - record_.time);
  last_news_ = record_.time;
  mapper_.hear(record_);
}

void MappedBus::tick(Moment now) {
  if (!first_heard_) return;
  mapper_.advance(now.steady - *first_heard_);
  if (now.steady - std::max(*first_heard_, layout_checked_) < learning_time) return;
  layout_checked_ = now.steady;
  const bool car_speaks = !own_segment_ && timeline_.end() > end_at_first_;
  if (map_.describes_a_pack() ? !own_segment_ || mapper_.outgrown() : !own_segment_ && !car_speaks)
    begin_segment(now);
}

void MappedBus::begin_segment(Moment now) try {
  mapper_.advance(now.steady - *first_heard_ + 60_s);
  const Description pack = mapper_.settle();
  const Segment segment =
      timeline_.begin(0, static_cast<std::uint32_t>(now.wall.count), {}, now.wall);
  own_segment_ = segment.start;
  shift_ = segment.start - (now.steady - *first_heard_);
  last_news_ = now.steady - *first_heard_;
  listener_.on_segment(segment);
  listener_.on_description(segment, pack);
  mapper_.start(listener_, segment.boot_id, shift_);
} catch (const InputError& error) {
  failure_ = error.what();
}

std::string MappedBus::summary() const {
  if (!failure_.empty()) return failure_;
  if (frames_ == 0) return map_.name + ": no frames yet";
  if (decoded_ == 0)
    return "The bus is busy, but " + map_.name + " describes none of its frames. Check the map";
  return fmt::format("{}: {} of {}, {}", map_.name, decoded_, counted(frames_, "frame"),
                     counted(bad_checksums_, "bad checksum"));
}

}  // namespace packwatch::ground
