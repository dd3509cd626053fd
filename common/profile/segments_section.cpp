#include "common/profile/segments_section.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/text/input_error.h"
#include "common/text/strings.h"
#include "common/text/toml_table.h"

namespace packwatch {
namespace {

PackSegments divided_equally(const SegmentPlan& plan, const Layout& pack) {
  const auto share = [&](std::uint16_t count, const char* what) {
    if (count % plan.equal_parts == 0) return static_cast<std::uint16_t>(count / plan.equal_parts);
    throw InputError(plan.file, plan.line,
                     fmt::format("the pack's {} cannot be shared equally by {} segments",
                                 counted(count, what), plan.equal_parts),
                     "Correct the count, or give each a [[segment]] with its cells and sensors");
  };
  PackSegments segments;
  while (segments.size() < plan.equal_parts) {
    segments.push_back({std::to_string(segments.size() + 1), share(pack.cells, "cell"),
                        share(pack.sensors, "sensor")});
  }
  return segments;
}

}  // namespace

PackSegments SegmentPlan::segments_of(const Layout& pack) const {
  if (listed.empty()) return divided_equally(*this, pack);
  int cells = 0;
  int sensors = 0;
  for (const PackSegment& segment : listed) {
    cells += segment.cells;
    sensors += segment.sensors;
  }
  const auto misfit = [&](int sum, int whole, const char* what, const char* remedy) {
    return InputError(
        file, line,
        fmt::format("the segments hold {}, and the pack has {}", counted(sum, what), whole),
        remedy);
  };
  if (cells != pack.cells) throw misfit(cells, pack.cells, "cell", "Put each cell in one segment");
  if (sensors != pack.sensors && sensors != 0) {
    throw misfit(sensors, pack.sensors, "sensor",
                 "Put each sensor in one segment, or leave sensors out of them all");
  }
  return listed;
}

SegmentPlan read_segment_plan(const std::string& file, const TomlTable& top, const TomlTable& pack,
                              std::size_t most) {
  if (pack.has("segments")) {
    if (top.has("segment"))
      pack.fail("segments", "the segments are both counted and listed", "Keep one of the two");
    return {.equal_parts = static_cast<std::size_t>(
                pack.integer("segments", 1, static_cast<std::int32_t>(most))),
            .file = file,
            .line = pack.line_of("segments")};
  }
  SegmentPlan plan{.file = file, .line = top.line_of("segment")};
  for (const TomlTable& table : top.tables("segment")) {
    table.allow_only({"name", "cells", "sensors"});
    const std::string name = table.text_or("name", std::to_string(plan.listed.size() + 1));
    if (std::ranges::any_of(name, [](unsigned char c) { return c < ' '; }))
      table.fail("name", "this name has a control character", "Write it on one line");
    if (std::ranges::count(plan.listed, name, &PackSegment::name) > 0)
      table.fail("name", "two segments are called " + in_quotes(name), "Rename one");
    plan.listed.push_back(
        {name, static_cast<std::uint16_t>(table.integer("cells", 0, max_cells)),
         static_cast<std::uint16_t>(table.integer_or("sensors", 0, max_sensors, 0))});
  }
  return plan;
}

void read_segments(const std::string& file, const TomlTable& top, Config& config) {
  const SegmentPlan plan =
      read_segment_plan(file, top, top.table("pack"), decltype(config.segments)::capacity);
  for (const PackSegment& segment : plan.segments_of(config.layout)) {
    const std::size_t index = config.segments.size();
    SegmentLayout kept{.cells = static_cast<std::uint8_t>(segment.cells),
                       .sensors = static_cast<std::uint8_t>(segment.sensors)};
    if (segment.name.size() > kept.name.size()) {
      top.tables("segment")[index].fail(
          "name", fmt::format("the name is longer than {} bytes", kept.name.size()), "Shorten it");
    }
    if (segment.name != std::to_string(index + 1))
      std::ranges::copy(segment.name, kept.name.begin());
    if (!config.segments.push_back(kept)) {
      throw InputError(file, plan.line, fmt::format("a car has room for {} segments", index),
                       "Join some");
    }
  }
}

}  // namespace packwatch
