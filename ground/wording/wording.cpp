#include "ground/wording/wording.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <algorithm>

#include "common/text/names.h"
#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

std::string spaced(std::string_view name) {
  std::string words{name};
  std::ranges::replace(words, '_', ' ');
  return words;
}

}  // namespace

std::string value_text(std::int32_t count, const Unit& unit) {
  return with_unit(&unit == &ampere ? std::abs(std::int64_t{count}) : count, unit);
}

namespace {

std::string title_of_kind(Fault fault) {
  switch (fault) {
    case Fault::shutdown_open: return "Shutdown circuit opened";
    case Fault::insulation: return "Insulation fault";
    case Fault::brake_plausibility: return "Braking under power";
    case Fault::discharge_timeout: return "Bus not discharged";
    case Fault::safety_hardware: return "Safety hardware failed";
    case Fault::backup_trip: return "Backup protection tripped";
    case Fault::over_voltage: return "Over-voltage";
    case Fault::under_voltage: return "Under-voltage";
    case Fault::over_current_charge: return "Charge over-current";
    case Fault::over_current_discharge: return "Discharge over-current";
    case Fault::over_temperature_charge: return "Too hot to charge";
    case Fault::over_temperature_discharge: return "Over-temperature";
    case Fault::under_temperature_charge: return "Too cold to charge";
    case Fault::under_temperature_discharge: return "Under-temperature";
    case Fault::precharge_timeout: return "Precharge timed out";
    case Fault::contactor_failed: return "Contactor not closed";
    case Fault::external_cutoff: return "External cut-off";
    case Fault::bms_flag: return "Fault flag of the BMS";
    case Fault::latch_corrupt: return "Stored fault record damaged";
    default: break;
  }
  if (static_cast<std::size_t>(fault) >= fault_table.size())
    return fmt::format("Fault {}", static_cast<int>(fault));
  return capitalised(spaced(name_of(fault)));
}

std::string_view board_part_text(int part) {
  constexpr std::array names{
      "part",          "crystal", "CAN controller", "flash memory", "random number generator",
      "stored profile"};
  return names[static_cast<std::size_t>(part) < names.size() ? static_cast<std::size_t>(part) : 0];
}

}  // namespace

std::string title_of(Fault fault) {
  const std::string title = title_of_kind(kind_of(fault));
  return is_supplemental(fault) ? "Supplemental " + lower_case(title) : title;
}

std::string link_text(ShutdownLink link) { return link_name(link); }

std::string titles_of(FaultSet faults) {
  std::vector<std::string> titles;
  for (const Fault fault : faults) titles.push_back(lower_case(title_of(fault)));
  return joined(titles);
}

std::string segment_text(Place place, int channel, const PackSegments& segments) {
  if (place != Place::cell && place != Place::sensor) return "";
  for (const PackSegment& segment : segments) {
    const int count = place == Place::cell ? segment.cells : segment.sensors;
    if (channel >= 1 && channel <= count)
      return fmt::format(" ({}{}, {} {})",
                         lower_case(segment.name).starts_with("segment") ? "" : "segment ",
                         segment.name, name_of(place), channel);
    channel -= count;
  }
  return "";
}

std::string place_text(Place place, int channel, const PackSegments& segments) {
  switch (place) {
    case Place::cell:
      return fmt::format("cell {}{}", channel, segment_text(place, channel, segments));
    case Place::sensor:
      return fmt::format("sensor {}{}", channel, segment_text(place, channel, segments));
    case Place::string: return "pack";
    case Place::current_sensor: return "current";
    case Place::contactor:
      if (channel == 2) return "precharge relay";
      return channel == 1 ? "negative contactor" : "positive contactor";
    case Place::supplemental: return "supplemental battery";
    case Place::link: return link_text(static_cast<ShutdownLink>(channel));
    case Place::light: return "tractive system light";
    case Place::board: return std::string{board_part_text(channel)};
    case Place::none: return "";
    default: return spaced(name_of(place));
  }
}

std::string doubt_text(Validity validity) {
  switch (validity) {
    case Validity::valid: return "";
    case Validity::open: return "lead open";
    case Validity::shorted: return "lead shorted";
    case Validity::corrupt: return "replies corrupt";
    case Validity::stale: return "no fresh reading";
    case Validity::implausible: return "reading implausible";
    case Validity::reset: return "its monitor restarted";
    default: return "no reading";
  }
}

bool reads_current_while_open(const Finding& finding) {
  return finding.fault == Fault::sensor_lost && finding.place == Place::current_sensor &&
         finding.reason == Reason::implausible;
}

std::string detail_text(const Finding& finding, const PackSegments& segments) {
  // The title of a supplemental fault has said where it is.
  std::string text = place_text(finding.place, finding.channel, segments);
  if (is_supplemental(finding.fault)) text = "battery";
  if (finding.fault == Fault::processor_reset) return spaced(name_of(finding.reason));
  const Unit* const unit = info(finding.fault).unit;
  if (unit && finding.value)
    text += (text.empty() ? "" : " at ") + value_text(*finding.value, *unit);
  if (unit && finding.limit) {
    text += finding.fault == Fault::precharge_timeout ? ", needed " : ", limit ";
    text += value_text(*finding.limit, *unit);
  }
  if (reads_current_while_open(finding))
    return "the current sensor reads a current with every contactor open";
  if (finding.reason != Reason::none) {
    text += ", " + doubt_text(static_cast<Validity>(finding.reason));
  }
  return text;
}

std::string finding_text(const Finding& finding, const PackSegments& segments) {
  const std::string detail = detail_text(finding, segments);
  return title_of(finding.fault) + (detail.empty() ? "" : ": " + detail);
}

std::string refusal_text(const Finding& refusal) {
  switch (refusal.reason) {
    case Reason::car_moving: return "the car is moving";
    case Reason::speed_unknown: return "the car cannot tell that it has stopped";
    case Reason::fault_present: return "still present: " + lower_case(title_of(refusal.fault));
    case Reason::charger_needed: return "the pack is flat, so plug in the charger";
    case Reason::too_low_to_charge:
      return is_supplemental(refusal.fault)
                 ? "the supplemental battery is too low to charge safely, so replace it"
                 : "a cell is too low to charge safely, so replace its module";
    case Reason::switched_off: return "to charge the flat pack, turn the main switch on first";
    case Reason::second_fault:
      return "the flat battery is not charged, since this is latched too: " +
             titles_of({refusal.fault});
    case Reason::fault: return "a fault is latched";
    case Reason::new_start_needed: return "turn the main switch off and on";
    default: return spaced(name_of(refusal.reason));
  }
}

std::string cross_check_text(Reason warning) {
  switch (warning) {
    case Reason::current_reads_nothing:
      return "The cells sag, but the current sensor reads nothing. The current limits may be blind";
    case Reason::pack_voltage_disagrees:
      return "The bus disagrees with the sum of the cells. One of them is measured wrongly";
    default: return "Two measurements disagree";
  }
}

namespace {

std::string why_recovery_ended(Reason reason) {
  switch (reason) {
    case Reason::discharge: return "the battery was discharging, so switch its loads off";
    case Reason::no_charge: return "no charge flowed in";
    case Reason::falling: return "the voltage fell";
    case Reason::not_rising: return "the voltage did not rise";
    case Reason::too_low_to_charge: return "the voltage reached the floor";
    case Reason::charger: return "the charger was unplugged";
    case Reason::main_switch: return "the main switch was turned off";
    case Reason::button: return "the button was pressed";
    case Reason::fault: return "another fault came";
    case Reason::dropped: return "a contactor dropped out";
    default: return refusal_text({.reason = reason});
  }
}

std::string recovery_text(const Event& event) {
  const std::string battery =
      is_supplemental(event.finding.fault) ? "supplemental battery" : "pack";
  if (event.kind == EventKind::recovery_began)
    return "The flat " + battery + " is let in for charging only";
  return "Charging the flat " + battery + " ended: " + why_recovery_ended(event.finding.reason);
}

}  // namespace

std::string event_text(const Event& event, const PackSegments& segments) {
  const std::string reason = spaced(name_of(event.finding.reason));
  // Another maker's BMS gives no reasons.
  if (event.finding.reason == Reason::none && event.kind == EventKind::opened)
    return "Contactors opened";
  if (event.finding.reason == Reason::none && event.kind == EventKind::cleared)
    return "Fault flags cleared";
  switch (event.kind) {
    case EventKind::boot: return "Board started (" + reason + ")";
    case EventKind::closed: return "Contactors closed";
    case EventKind::opened:
      return event.finding.reason == Reason::dropped ? "Contactors opened (one dropped out)"
                                                     : "Contactors opened (" + reason + ")";
    case EventKind::trip: return "Trip. " + finding_text(event.finding, segments);
    case EventKind::still_latched: return "Still latched. " + finding_text(event.finding, segments);
    case EventKind::clear_refused: return "Reset refused: " + refusal_text(event.finding);
    case EventKind::cleared: return "Fault cleared by the " + reason;
    case EventKind::sleep: return "Board went to sleep";
    case EventKind::wake: return "Board woken by the " + reason;
    case EventKind::start_refused: return "Start refused: " + refusal_text(event.finding);
    case EventKind::recovery_began:
    case EventKind::recovery_ended: return recovery_text(event);
    case EventKind::warning: return "Warning. " + cross_check_text(event.finding.reason);
    case EventKind::last_trip:
      return "Last trip, since cleared. First fault: " + finding_text(event.finding, segments);
    default: return capitalised(spaced(name_of(event.kind)));
  }
}

}  // namespace packwatch::ground
