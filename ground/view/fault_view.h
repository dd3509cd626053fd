#pragma once

#include "ground/view/checklist_view.h"
#include "ground/view/systems_view.h"
#include "ground/view/trip_view.h"

namespace packwatch::ground {

/// The latest trip, beside the checklist for clearing it.
struct FaultView {
  SystemsView systems;
  TripView trip;
  ChecklistView checklist;
  ButtonView begin;
};

FaultView fault_view(const Station& station, Moment now);

/// Whether a fault's checklist waits for someone.
bool clearing_is_under_way(const Station& station);

}  // namespace packwatch::ground
