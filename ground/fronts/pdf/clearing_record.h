#pragma once

#include <string>

#include "common/pdf/document.h"
#include "ground/review/checklist_runs.h"
#include "ground/review/history.h"
#include "ground/series/lanes.h"

namespace packwatch::ground {

/// A plot in a document. `history` must outlive the document.
void add_plot(pdf::Document& document, History& history, PlotView view, double lane_height);
/// Names the car and the log.
std::string footer_for(const History& history);

/// The trip, the people, the outcome and every step.
void add_clearing(pdf::Document& document, History& history, const ChecklistRun& run);

/// One page for the race observer, as the bytes of a PDF. `number` counts the log's clearings from
/// 1. Throws InputError.
std::string clearing_record(History& history, std::size_t number);

}  // namespace packwatch::ground
