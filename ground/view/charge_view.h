#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "common/records/charge_record.h"
#include "ground/view/channel_row.h"
#include "ground/view/checklist_view.h"
#include "ground/view/tile.h"

namespace packwatch::ground {

class Station;

inline constexpr std::array charge_headings{"Began",  "Took",    "Ah",   "Wh",
                                            "Spread", "Hottest", "Ended"};
using ChargeLine = std::array<std::string, charge_headings.size()>;

struct GuidedTestView {
  ChecklistView checklist;
  ButtonView button;  ///< Begins it, or ends it.
};

/// Which charges to plot, each from its own start.
struct ChargePlotView {
  std::string title;
  Millis length = 60_s;
  std::optional<ChargeRecord> newest;
  std::optional<ChargeRecord> compared;
};

/// The charge under way, the charges before it, and the two guided tests.
struct ChargeView {
  std::array<Tile, 6> tiles;
  std::vector<Tile> charger;
  ChannelRow cells;
  std::vector<ChargeLine> charges;  ///< Newest first.
  std::array<GuidedTestView, 2> tests;
};

ChargeView charge_view(const Station& station, Moment now);

/// `chosen` is a place in ChargeView::charges. The newest is not compared with itself.
ChargePlotView charge_plot_view(const Station& station, std::size_t chosen);

}  // namespace packwatch::ground
