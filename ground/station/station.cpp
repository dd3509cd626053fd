#include "ground/station/station.h"

#include <stdexcept>

#include "db/reader.h"
#include "ground/sources/import/mapped_bus.h"

namespace packwatch::ground {
namespace {

constexpr Millis closing_patience = 60_s;
constexpr Millis link_report_interval = 30_s;

Receiver receiver_after(const db::Reader& log, Listener& listener) {
  const Description car = log.description_at(log.end()).value_or(Description{});
  Receiver::Logged logged{.outages = log.outages(), .car_name = car.name, .pack = car.layout};
  for (const Event& event : log.events()) logged.events.emplace(event.boot_id, event.number);
  return {listener, {log.segments(), log.end()}, std::move(logged)};
}

}  // namespace

Station::Station(const Options& options)
    : log_path_(options.log_path),
      car_choice_{options.only_car, options.follows_any_car ? Loyalty::returns : Loyalty::keeps},
      writer_(log_path_),
      intake_(options.rules, writer_, db::Reader{log_path_}),
      receiver_(receiver_after(db::Reader{log_path_}, intake_)) {}

Station::~Station() = default;

void Station::start_links(const std::vector<std::string>& names, bool is_recording) {
  report_links();
  receiver_.start_links(names, is_recording, car_choice_);
  if (!names.empty() && car_choice_.loyalty == Loyalty::keeps) car_choice_.loyalty = Loyalty::moves;
  bus_.reset();
  rules_.start_link(is_recording);
}

void Station::read_bus_through(const PackMap& map) {
  intake_.name_the_bms(map.name);
  bus_ = std::make_unique<MappedBus>(map, intake_, receiver_.timeline());
}

void Station::receive(const BusFrame& frame, Moment now) {
  rules_.set_time(now);
  if (bus_) bus_->hear(frame, now);
}

void Station::receive(Bytes bytes, Moment now, std::size_t link) {
  if (bus_ && bus_->map().describes_a_pack()) return;  // A log holds one pack at a time.
  rules_.set_time(now);
  if (!rules_.from_recording()) rules_.catch_up();
  receiver_.receive(bytes, now, link);
  if (rules_.from_recording()) writer_.wait_for_room();
}

void Station::tick(Moment now) {
  rules_.set_time(now);
  if (bus_) bus_->tick(now);
  rules_.tick();
  if (rules_.from_recording() || now.steady - links_reported_at_ < link_report_interval) return;
  links_reported_at_ = now.steady;
  report_links();
}

std::string Station::finish() {
  receiver_.flush();
  rules_.finish();
  report_links();
  if (!writer_.sync(closing_patience)) {
    const std::string failure = writer_.failure();
    throw std::runtime_error(failure.empty() ? log_path_ + ": the disk does not answer." : failure);
  }
  return writer_.make_whole();
}

Objection Station::acknowledge(const std::string& person, Moment now) {
  rules_.set_time(now);
  return rules_.acknowledge(person);
}

bool Station::add_note(const Note& note) {
  writer_.add(note);
  return sync();
}

void Station::report_links() {
  for (std::size_t link = 0; link < receiver_.links(); ++link) {
    LinkReport report = receiver_.meter(link).totals();
    report.wall = rules_.now().wall;
    report.time = pack().latest() ? pack().latest()->time : Millis{};
    if (report.bytes > 0) writer_.add(report);
  }
}

}  // namespace packwatch::ground
