#include "tests/station_judge/tape.h"

#include <algorithm>
#include <cmath>

#include "car/sim/simulation.h"
#include "car/sim/trace.h"
#include "common/frame.h"
#include "ground/sources/receiver/decoder.h"

namespace packwatch::station_judge {
namespace {

// A channel is healthy while it stays this near to where it began, and far from its warnings.
constexpr double healthy_volts = 0.06;
constexpr double healthy_degrees = 4;
constexpr double healthy_depth = -1.5;

template <class T>
const T& sample_at(const std::vector<T>& samples, Millis time) {
  const std::int64_t index = time.count / snapshot_period.count;
  return samples[static_cast<std::size_t>(
      std::clamp<std::int64_t>(index, 0, std::ssize(samples) - 1))];
}

/// Follows every channel of one row.
class Row {
 public:
  Row(const Profile& profile, Place place) : place_(place), bands_(bands_of(profile, place)) {}

  void add(Millis now, const std::vector<sim::Probe>& probes) {
    const bool cells = place_ == Place::cell;
    courses_.resize(probes.size());
    for (std::size_t i = 0; i < probes.size(); ++i) {
      Course& course = courses_[i];
      course.channel = {place_, static_cast<int>(i) + 1};
      Course::Point point{probes[i].value, -boundless, probes[i].open || probes[i].shorted};
      for (const Band& band : bands_) {
        if (!point.open) point.depth = std::max(point.depth, band.depth_of(point.value));
      }
      course.points.push_back(point);
      const double moved = std::abs(point.value - course.points.front().value);
      if (point.open || (cells && i > 0 && probes[i - 1].open) || point.depth > healthy_depth ||
          moved > (cells ? healthy_volts : healthy_degrees))
        course.troubled_from = std::min(course.troubled_from, now);
    }
  }

  void move_troubled_to(std::vector<Course>& troubled) {
    for (Course& course : courses_) {
      if (course.troubled_from != never) troubled.push_back(std::move(course));
    }
  }

 private:
  Place place_;
  std::vector<Band> bands_;
  std::vector<Course> courses_;
};

void run_car(Tape& tape, const Profile& profile, sim::Trace& trace) {
  const auto radio = [&](Bytes sent) {
    tape.frames.push_back({tape.length, {sent.begin(), sent.end()}});
  };
  sim::Simulation car{profile, trace, {.radio = radio}};
  const sim::World at_rest{profile};
  Row cells{profile, Place::cell};
  Row sensors{profile, Place::sensor};
  for (; car.step(); tape.length = car.now()) {
    if (tape.length.count % snapshot_period.count != 0) continue;
    const sim::World& world = car.world();
    cells.add(tape.length, world.cells);
    sensors.add(tape.length, world.sensors);
    tape.instants.push_back(
        {world.power, world.speed.value != 0, car.observed().connected,
         std::ranges::any_of(world.cells, &sim::Probe::open),
         world.supplemental_voltage.value != at_rest.supplemental_voltage.value});
  }
  cells.move_troubled_to(tape.troubled);
  sensors.move_troubled_to(tape.troubled);
}

/// One for each frame.
std::vector<ground::Packet> packets_in(const std::vector<Sent>& frames) {
  FrameReader reader;
  ground::Decoder decoder;
  std::vector<ground::Packet> packets(frames.size());
  for (std::size_t i = 0; i < frames.size(); ++i) {
    for (const std::uint8_t byte : frames[i].bytes) {
      if (const std::optional<Bytes> packet = reader.push(byte))
        packets[i] = decoder.decode(*packet).value_or(ground::Packet{});
    }
  }
  return packets;
}

/// A snapshot or a trip's event. A power cut may come between the two.
struct Report {
  FaultSet latched;
  std::string key;  ///< Of a first trip.
};

std::vector<Latch> latches_in(const std::multimap<Millis, Report>& reports) {
  std::vector<Latch> latches;
  for (const auto& [time, report] : reports) {
    const bool was_latched = !latches.empty() && latches.back().cleared == never;
    if (was_latched && report.latched.empty()) latches.back().cleared = time;
    if (!was_latched && !report.latched.empty()) latches.push_back({time});
    for (const Fault fault : report.latched) latches.back().onsets.emplace(fault, time);
    if (!report.key.empty()) latches.back().key = report.key;
  }
  return latches;
}

void note_truth(Tape& tape, const std::map<Millis, Status>& statuses) {
  Millis now;
  for (Instant& instant : tape.instants) {
    instant.status = std::prev(statuses.upper_bound(now))->second;
    now += snapshot_period;
  }
  std::multimap<Millis, Report> reports;
  for (const auto& [time, status] : statuses) reports.emplace(time, Report{status.latched});
  for (const Sent& sent : tape.frames) {
    for (const Event& event : sent.events) {
      if (event.kind != EventKind::trip) continue;
      const std::string key = event.first ? Trip{event.boot_id, event.number}.key() : "";
      reports.emplace(event.time, Report{{event.finding.fault}, key});
    }
  }
  tape.latches = latches_in(reports);
}

/// The quickest packet of each boot says when it began.
void date_boots(Tape& tape, const std::vector<ground::Packet>& packets) {
  for (std::size_t i = 0; i < packets.size(); ++i) {
    if (packets[i].boot_id == 0) continue;  // A power cut has cut it short.
    Millis& start = tape.boots.emplace(packets[i].boot_id, never).first->second;
    start = std::min(start, tape.frames[i].time - packets[i].time);
  }
}

void read_frames(Tape& tape) {
  const std::vector<ground::Packet> packets = packets_in(tape.frames);
  date_boots(tape, packets);
  std::map<Millis, Status> statuses{{-never, {}}};
  std::vector<std::size_t> description;
  for (std::size_t i = 0; i < packets.size(); ++i) {
    if (packets[i].boot_id == 0) continue;
    Sent& sent = tape.frames[i];
    sent.boot = packets[i].boot_id;
    sent.about = tape.boots[sent.boot] + packets[i].time;
    if (const auto* part = std::get_if<ground::SnapshotPart>(&packets[i].body)) {
      if (part->snapshot.origin == Origin::history) sent.kind = Sent::Kind::history;
      if (part->snapshot.origin != Origin::live) continue;
      sent.kind = Sent::Kind::live;
      if (part->cells_before + part->sensors_before == 0)
        statuses[sent.about] = part->snapshot.status;
    } else if (const auto* piece = std::get_if<ground::DescriptionPart>(&packets[i].body)) {
      if (piece->limits_before == 0) description.clear();
      description.push_back(i);
      if (piece->limits_before + piece->limits.size() == piece->limit_count)
        sent.description = description;
    } else if (const auto* events = std::get_if<std::vector<Event>>(&packets[i].body)) {
      sent.events = *events;
      for (Event& event : sent.events) event.time += tape.boots[sent.boot];
    }
  }
  note_truth(tape, statuses);
}

}  // namespace

const Course::Point& Course::at(Millis time) const { return sample_at(points, time); }

Range<double> Course::values(Millis from, Millis to) const {
  Range<double> range{at(to).value, at(to).value};
  for (; from < to; from += snapshot_period)
    range = {std::min(range.low, at(from).value), std::max(range.high, at(from).value)};
  return range;
}

double Course::deepest(Millis from, Millis to) const {
  double depth = at(to).depth;
  for (; from < to; from += snapshot_period) depth = std::max(depth, at(from).depth);
  return depth;
}

Tape::Tape(const Profile& profile, const std::string& file, std::string csv)
    : car_id(profile.config.car_id) {
  sim::Trace trace{profile, file, std::move(csv)};
  run_car(*this, profile, trace);
  read_frames(*this);
}

const Instant& Tape::at(Millis time) const { return sample_at(instants, time); }

const Latch* Tape::latch_at(Millis time) const {
  const auto latch = std::ranges::upper_bound(latches, time, {}, &Latch::cleared);
  return latch != latches.end() && latch->from <= time ? &*latch : nullptr;
}

Millis Tape::troubled_from() const {
  const auto upset = std::ranges::find_if(instants, [](const Instant& instant) {
    return !instant.powered || instant.supplemental_troubled || !instant.status.latched.empty();
  });
  Millis from = upset == instants.end() ? never : snapshot_period * (upset - instants.begin());
  for (const Course& course : troubled) from = std::min(from, course.troubled_from);
  return from;
}

std::vector<Band> bands_of(const Profile& profile, Place place) {
  std::vector<Band> bands;
  profile.config.limits.for_each([&](const auto& limit) {
    if (limit.place == place && !info(limit.fault).only_while_charging)
      bands.push_back({limit.warn.si(), limit.trip.si()});
  });
  std::ranges::sort(bands, std::greater{}, &Band::trip);
  return bands;
}

}  // namespace packwatch::station_judge
