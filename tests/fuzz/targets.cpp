#include "tests/fuzz/targets.h"

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "common/can_segments.h"
#include "common/text/input_error.h"
#include "common/text/text_file.h"
#include "db/channel_blob.h"
#include "db/envelope_block.h"
#include "ground/sources/can/adapter_formats.h"
#include "ground/sources/can/can_log.h"
#include "ground/sources/import/pack_mapper.h"
#include "ground/sources/receiver/receiver.h"
#include "ground/view/pack_tiles.h"
#include "ground/wording/wording.h"

namespace packwatch::test {
namespace {

using namespace ground;

void must(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

std::string as_text(Bytes bytes) { return {bytes.begin(), bytes.end()}; }

/// Uses what it hears as the screens would, so that a value out of bounds shows.
struct Consumer final : Listener {
  void on_segment(const Segment& /*segment*/) override { pack.hear_reboot(); }
  void on_description(const Segment& /*segment*/, const Description& description) override {
    pack.hear(description);
  }
  void on_snapshot(const Snapshot& snapshot, bool newest) override {
    must(snapshot.cells.size() <= max_cells && snapshot.sensors.size() <= max_sensors,
         "too many channels");
    Envelope{}.include(snapshot);
    if (newest) pack.hear(snapshot, {});
    pack_tiles(pack, {});
  }
  void on_gauges(const GaugeReport& report) override { pack.hear(report); }
  void on_event(const Event& event) override {
    must(!event_text(event).empty(), "an event with no words");
  }
  void on_trip(const Trip& trip) override { trip_tiles(trip.finding, pack.limits(), nullptr); }

  LivePack pack;
};

/// As they are, and then as packets with a sound CRC, which a fuzzer would never find by itself.
void frames(Bytes bytes) {
  Consumer consumer;
  Receiver receiver{consumer, {}, {}};
  receiver.receive(bytes, {});
  while (!bytes.empty()) {
    const Bytes packet = bytes.subspan(1, std::min<std::size_t>(bytes[0], bytes.size() - 1));
    receiver.receive(make_frame(packet), {});
    bytes = bytes.subspan(1 + packet.size());
  }
  receiver.flush();
}

void can_segments(Bytes bytes) {
  SegmentReader segments{default_telemetry_can_id};
  FrameReader reader;
  for (const BusFrame& frame : parse_tritium(bytes)) {
    for (const std::uint8_t byte : segments.read(frame.id, frame.extended, frame.bytes()))
      must(reader.push(byte).value_or(Bytes{}).size() <= max_packet_size,
           "a packet that is too long");
  }
}

void slcan(Bytes bytes) {
  for (const BusFrame& frame : SlcanReader{}.read(bytes))
    must(frame.length <= frame.data.size() && frame.id < (frame.extended ? 1U << 29 : 1U << 11),
         "no such frame");
}

void dbc(Bytes bytes) try {
  std::array<std::uint8_t, 64> data{};
  std::ranges::copy(bytes.last(std::min(bytes.size(), data.size())), data.begin());
  for (const DbcMessage& message : parse_dbc("fuzz.dbc", decode_text(as_text(bytes))).messages) {
    for (const DbcSignal& signal : message.parts) {
      const std::vector<std::uint8_t> frame(
          data.begin(), data.begin() + std::min<std::ptrdiff_t>(
                                           64, static_cast<std::ptrdiff_t>(message.length % 128)));
      if (message.holds(signal, frame)) signal.value(signal.bits_in(frame));
    }
  }
} catch (const InputError&) {
}

void can_logs(Bytes bytes) try {
  ByteStream stream{"fuzz.log", as_text(bytes)};
  const std::unique_ptr<CanLog> log = open_can_log(stream);
  for (LoggedFrame logged; log->next(logged);)
    must(logged.frame.length <= logged.frame.data.size() && logged.microseconds >= 0,
         "no such frame");
} catch (const InputError&) {
}

void csv(Bytes bytes) try {
  static const PackMap map = [] {
    PackMap made;
    add_to_map("fuzz.toml", "[cells]\nsignal = \"v{n}\"", made);
    return made;
  }();
  const std::unique_ptr<Source> source =
      open_csv_source("fuzz.csv", decode_text(as_text(bytes)), map);
  PackMapper mapper{map, source->all_signals()};
  Consumer consumer;
  Millis before;
  for (SignalRecord record; source->next(record); before = record.time) {
    must(record.time >= before, "time goes back");
    mapper.hear(record);
    if (!mapper.outgrown()) continue;
    mapper.settle();
    mapper.start(consumer, 1, {});
  }
} catch (const InputError&) {
}

/// What can be read must survive being written and read again.
void stored_blocks(Bytes bytes) {
  if (const std::optional<Envelope> envelope = db::parse_envelope(bytes, 4_s, 1024_s)) {
    const std::string block = db::envelope_block(*envelope, 4_s);
    must(db::parse_envelope({reinterpret_cast<const std::uint8_t*>(block.data()), block.size()},
                            4_s, 1024_s) == envelope,
         "a summary changes");
  }
  std::int32_t base = 0;
  if (bytes.size() < sizeof base) return;
  std::memcpy(&base, bytes.data(), sizeof base);
  std::vector<Reading<Millivolts>> readings;
  if (!db::unpack(base, bytes.subspan(sizeof base), readings)) return;
  db::ChannelBlob blob;
  db::pack(readings, blob);
  std::vector<Reading<Millivolts>> again;
  must(db::unpack(blob.base, blob.bytes, again) && again == readings, "a row of readings changes");
}

}  // namespace

const std::map<std::string, void (*)(Bytes)>& fuzz_targets() {
  static const std::map<std::string, void (*)(Bytes)> all{{"frames", frames},
                                                          {"can_segments", can_segments},
                                                          {"slcan", slcan},
                                                          {"dbc", dbc},
                                                          {"can_logs", can_logs},
                                                          {"csv", csv},
                                                          {"stored_blocks", stored_blocks}};
  return all;
}

}  // namespace packwatch::test
