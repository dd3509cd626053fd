#include "ground/wording/advice.h"

#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

std::string_view advice_on_safety_systems(Fault fault) {
  switch (fault) {
    case Fault::shutdown_open:
      return "Find out why that link opened before you close it. After the crash sensor or brake "
             "over-travel, check the driver and the brakes first.";
    case Fault::insulation:
      return "The chassis may be live. Wear insulating gloves, and look for water, coolant, carbon "
             "dust or a chafed cable. A fault in the monitor or its chassis leads looks the same.";
    case Fault::brake_plausibility:
      return "The motor drove while the brakes were hard on. Check for a sticking accelerator and "
             "test both pedal sensors. The device resets itself after ten seconds.";
    case Fault::discharge_timeout:
      return "The bus is still live with the relays open. Touch nothing until a meter says that it "
             "is safe, then replace the discharge relay or its resistor.";
    case Fault::safety_hardware:
      return "A device that must work without the firmware did not. Treat the car as live, and do "
             "not run it until that device has been replaced and tested.";
    case Fault::backup_trip:
      return "The protection that needs no processor opened the pack, and the firmware saw no "
             "cause. One of the two reads wrongly: check every cell and sensor with a meter. If "
             "all are sound, replace the backup comparator.";
    case Fault::board_failure:
      return "Part of the board did not work. Cycle its power, and press. If this comes back, or "
             "it was the flash memory, replace the board; if it is the stored profile, flash it "
             "again.";
    case Fault::processor_reset:
      return "The firmware stopped, and the board restarted with the contactors open. Look for a "
             "loose supply or heavy interference, and keep this log for the firmware's authors. "
             "If it comes back, replace the board.";
    case Fault::bms_flag:
      return "The BMS has set a fault flag, which the alarm names. Look it up in the maker's "
             "manual, "
             "and inspect the pack as after any trip.";
    default: break;
  }
  return "This station has no advice for this fault. Inspect the pack as after any trip.";
}

}  // namespace

std::string_view advice_for(Fault fault, bool charger_resets_under_voltage) {
  if (fault == Fault::supplemental_under_voltage) {
    return "The small battery that powers the board is flat. Connect its charger and press the "
           "button: the car lets it in to charge. Press again once it is past its clear value. If "
           "it is too low, has passed another limit too, or does not rise, replace it.";
  }
  if (is_supplemental(fault)) {
    return "This is the small battery that powers the board, not the pack. Check its charger, its "
           "fuse and what it feeds. If it is hot or swollen, disconnect it and let it air.";
  }
  switch (fault) {
    case Fault::over_voltage:
      return "Disconnect the charger or the array. A car that may balance bleeds the high cells "
             "down; otherwise discharge them through a resistor. One high cell means imbalance or "
             "a bad joint; all of them, a full pack. Use no regeneration until there is room.";
    case Fault::under_voltage:
      if (charger_resets_under_voltage) {
        return "The pack is empty, and the board will go to sleep to spare it. Inspect the pack, "
               "then plug in the charger, which resets this fault; with another fault, press the "
               "button too. Replace a cell that the car refuses as too low, or that does not rise.";
      }
      return "Cells that recover at rest sagged under load: clear, then drive gently, or charge. "
             "If they stay low, inspect the pack, plug in the charger, turn the main switch on and "
             "press: the car closes for charging only. Press again once they are past the clear "
             "value. Replace a module that is too low, has passed another limit too, or does not "
             "rise.";
    case Fault::over_current_charge:
      return "Turn down the charger or the regeneration. Feel the cables and joints for heat.";
    case Fault::over_current_discharge:
      return "A sudden spike suggests a short circuit: check the cables, the fuse and the motor "
             "controller. A slow climb means that the controller's current limit is too high.";
    case Fault::over_temperature_charge:
    case Fault::over_temperature_discharge:
      return "Watch the temperature before anyone opens the box. If it keeps rising with no "
             "current, stay away and treat it as a fire. If it falls, check the fans, the air "
             "path and the joints near that sensor.";
    case Fault::under_temperature_charge:
    case Fault::under_temperature_discharge:
      return "Let the pack warm slowly, with no flame or heat gun. Charging cold cells damages "
             "them. If only one sensor reads cold, suspect the sensor.";
    case Fault::sensor_lost:
      return "The car cannot see part of the pack, so treat that part as unknown. Check the named "
             "lead, its connector and fuse, and the cable between the monitor boards. Mend it or "
             "replace the part, and wait 4 s before the press.";
    case Fault::precharge_timeout:
      return "The bus did not reach pack voltage. Look for a short circuit, a load left on, or a "
             "blown fuse. The precharge resistor may be hot: let it cool before another try, or "
             "replace it if it has failed.";
    case Fault::contactor_welded:
      return "The pack may still be live. Pull the service disconnect before touching anything, "
             "and replace the contactor even if it lets go.";
    case Fault::contactor_failed:
      return "A contactor did not close, or dropped out. Check its coil supply, the cut-off "
             "circuit and the wire from its auxiliary contact. If they are sound, replace it.";
    case Fault::external_cutoff:
      return "Find out who pushed the cut-off, and why, before releasing it.";
    case Fault::latch_corrupt:
      return "The board could not read its stored record, so a real fault may have been "
             "forgotten. Inspect the pack as after any trip.";
    default: return advice_on_safety_systems(fault);
  }
}

std::string_view advice_for(const Finding& trip, bool charger_resets_under_voltage) {
  if (!reads_current_while_open(trip)) return advice_for(trip.fault, charger_resets_under_voltage);
  return "Either a wire bypasses the contactors, so that the pack is still live, or the sensor has "
         "drifted. Look for the wire with a clamp meter. If there is none, replace the sensor.";
}

}  // namespace packwatch::ground
