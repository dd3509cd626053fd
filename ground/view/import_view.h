#pragma once

#include <optional>

#include "ground/sources/import/file_reading.h"
#include "ground/sources/import/proposal.h"
#include "ground/view/channel_row.h"
#include "ground/wording/phrase.h"

namespace packwatch::ground {

/// What a map would make of a file.
struct ImportView {
  Phrase summary;
  Phrase remarks;
  std::optional<ChannelRow> cells;
  std::optional<ChannelRow> sensors;
  bool can_import = false;
};

/// `proposal` has the doubts of a map that was proposed. Throws InputError and Cancelled.
ImportView import_view(const std::string& file, const PackMap& map, const Proposal& proposal,
                       const Pace& pace);

/// In its place, while there is nothing to import.
inline ImportView refused_import(const std::string& why) { return {{why, Urgency::warning}}; }

}  // namespace packwatch::ground
