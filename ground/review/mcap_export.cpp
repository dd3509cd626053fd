#include "ground/review/mcap_export.h"

#include <google/protobuf/descriptor.pb.h>
#include <packwatch_export.pb.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "common/text/names.h"
#include "common/text/text_file.h"
#include "ground/review/mcap_writer.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

constexpr Millis sorted_at_a_time = 120_s;

template <class Q>
float float_of(Reading<Q> reading) {
  return reading.valid() ? static_cast<float>(reading.value().si()) : NAN;
}

template <class Q>
float float_of(const std::optional<Located<Q>>& extreme) {
  return extreme ? float_of(Reading{extreme->value}) : NAN;
}

log::Pack pack_message(const Snapshot& snapshot) {
  log::Pack message;
  const Status& status = snapshot.status;
  const Summary ends = snapshot.extremes();
  message.set_state(std::string{name_of(status.state)});
  message.set_pack_v(float_of(snapshot.pack_voltage()));
  message.set_current_a(float_of(status.current));
  message.set_soc_pct(float_of(status.charge));
  message.set_speed_kmh(float_of(status.speed));
  for (const auto& cell : snapshot.cells) message.add_cell_v(float_of(cell));
  for (const auto& sensor : snapshot.sensors) message.add_temp_c(float_of(sensor));
  message.set_min_cell_v(float_of(ends.lowest_cell));
  message.set_max_cell_v(float_of(ends.highest_cell));
  message.set_min_temp_c(float_of(ends.coldest));
  message.set_max_temp_c(float_of(ends.hottest));
  message.set_min_current_a(float_of(ends.least_current));
  message.set_max_current_a(float_of(ends.most_current));
  message.set_bus_v(float_of(status.bus));
  message.set_refilled(snapshot.origin != Origin::live);
  return message;
}

log::Remark remark(std::string_view kind, const std::string& text) {
  log::Remark message;
  message.set_kind(std::string{kind});
  message.set_text(decode_text(text));
  return message;
}

/// Stamps messages, and hands them to the writer in time order.
class McapQueue {
 public:
  McapQueue(OutputFile& output, const std::vector<Segment>& segments) : writer_(output) {
    // The time of day where it is known, but never going back, whatever the laptop's clock did.
    Millis offset;
    for (const Segment& segment : segments) {
      if (segment.wall_start) offset = std::max(offset, *segment.wall_start - segment.start);
      offsets_[segment.start] = offset;
    }
  }

  template <class Message>
  std::uint16_t schema() {
    google::protobuf::FileDescriptorSet files;
    Message::descriptor()->file()->CopyTo(files.add_file());
    return writer_.add_schema(Message::descriptor()->full_name(), files.SerializeAsString());
  }
  template <class Message>
  void add(std::uint16_t channel, Millis time, Message message) {
    const Millis stamp = time + std::prev(offsets_.upper_bound(time))->second;
    message.set_timestamp(stamp.si());
    message.set_time_s(time.si());
    waiting_.push_back({stamp, channel, message.SerializeAsString()});
  }
  void flush() {
    std::ranges::stable_sort(waiting_, {}, &Waiting::stamp);
    for (const Waiting& each : waiting_)
      writer_.add_message(each.channel, static_cast<std::uint64_t>(each.stamp.count) * 1'000'000,
                          each.bytes);
    waiting_.clear();
  }
  McapWriter& writer() { return writer_; }

 private:
  struct Waiting {
    Millis stamp;
    std::uint16_t channel;
    std::string bytes;
  };

  McapWriter writer_;
  std::map<Millis, Millis> offsets_{{}};
  std::vector<Waiting> waiting_;
};

}  // namespace

void export_mcap(const db::Reader& log, OutputFile& output, Range<Millis> span, const Pace& pace) {
  span = {std::max(span.low, 0_ms), std::min(span.high, log.end())};
  McapQueue queue{output, log.segments()};
  McapWriter& writer = queue.writer();
  const std::uint16_t pack_topic = writer.add_channel(queue.schema<log::Pack>(), "/pack");
  const std::uint16_t remarks = queue.schema<log::Remark>();
  const std::uint16_t event_topic = writer.add_channel(remarks, "/events");
  const std::uint16_t note_topic = writer.add_channel(remarks, "/notes");
  const std::uint16_t samples = queue.schema<log::Sample>();
  std::vector<std::pair<Signal, std::uint16_t>> signal_topics;
  for (const Signal& signal : log.logged_signals())
    signal_topics.emplace_back(signal, writer.add_channel(samples, "/signals/" + signal.name));
  const std::vector<Event> events = log.events();
  const std::vector<Note> notes = log.notes();

  for (Millis from = span.low; from <= span.high; from += sorted_at_a_time) {
    pace((from - span.low).si() / (span.high - span.low + 1_ms).si());
    const Range<Millis> part{from, std::min(span.high, from + sorted_at_a_time - 1_ms)};
    log.for_each_snapshot(part.low, part.high, [&](const Snapshot& each) {
      queue.add(pack_topic, each.time, pack_message(each));
    });
    for (const auto& topic : signal_topics) {
      log.for_each_sample(topic.first, part.low, part.high, [&](Millis time, double value) {
        log::Sample sample;
        sample.set_value(value);
        queue.add(topic.second, time, sample);
      });
    }
    for (const Event& event : events) {
      if (part.contains(event.time))
        queue.add(event_topic, event.time, remark(name_of(event.kind), event_text(event)));
    }
    for (const Note& note : notes) {
      if (part.contains(note.time))
        queue.add(note_topic, note.time, remark("note", note.person + ": " + note.text));
    }
    queue.flush();
  }
  writer.finish();
}

}  // namespace packwatch::ground
