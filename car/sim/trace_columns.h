#pragma once

#include <map>
#include <string>

#include "car/sim/world/world.h"

// The columns of a trace that each set one member of the world.

namespace packwatch::sim {

inline const std::map<std::string, bool World::*> flag_columns{
    {"reset_button", &World::reset_button},
    {"charger", &World::charger},
    {"main_switch", &World::main_switch},
    {"power", &World::power},
    {"cutoff", &World::cutoff},
    {"braking_hard", &World::braking_hard},
    {"welded", &World::welded},
    {"stuck_open", &World::stuck_open},
    {"bus_shorted", &World::bus_shorted},
    {"discharge_broken", &World::discharge_broken},
    {"light_broken", &World::light_broken},
    {"safety_links_stuck", &World::safety_links_stuck},
    {"backup_misfires", &World::backup_misfires},
    {"monitors_silent", &World::monitors_silent},
    {"monitors_stuck", &World::monitors_stuck},
    {"monitors_corrupt", &World::monitors_corrupt},
    {"monitor_missing", &World::monitor_missing},
    {"monitor_frozen", &World::monitor_frozen},
    {"monitor_reset", &World::monitor_reset},
    {"monitor_glitch", &World::monitor_glitch},
    {"hard_fault", &World::hard_fault},
    {"hung", &World::hung},
    {"watchdog_dead", &World::watchdog_dead},
    {"crystal_dead", &World::crystal_dead},
    {"radio_jammed", &World::radio_jammed},
    {"can_dead", &World::can_dead},
    {"flash_worn", &World::flash_worn},
    {"store_damaged", &World::store_damaged}};

inline const std::map<std::string, Probe World::*> probe_columns{
    {"speed_kmh", &World::speed},
    {"supplemental_v", &World::supplemental_voltage},
    {"supplemental_a", &World::supplemental_demand},
    {"supplemental_c", &World::supplemental_temperature},
    {"insulation_kohm", &World::insulation},
    {"current_offset_a", &World::current_offset},
    {"bus_offset_v", &World::bus_offset},
    {"cut_in_write", &World::cut_in_write}};

}  // namespace packwatch::sim
