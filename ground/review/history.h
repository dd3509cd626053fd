#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "db/reader.h"
#include "ground/series/plottable.h"

namespace packwatch::ground {

/// A log, ready to draw. It reads the coarsest summaries that still fill the pixels, and keeps the
/// latest in bounded memory. Everything throws InputError.
class History final : public Plottable {
 public:
  /// Opens a damaged log as far as it can. Only a log without sound summaries takes long.
  explicit History(const std::string& path, const Pace& pace = unwatched);

  /// Takes in what has been recorded since. False if nothing has.
  bool refresh();

  const db::Reader& log() const { return log_; }
  /// The car as it last described itself.
  const Description& car() const { return car_; }
  /// The one at or just before `time`; nothing in a gap.
  std::optional<Snapshot> snapshot_at(Millis time) const;

  const std::string& path() const override { return log_.path(); }
  Range<Millis> extent() const override { return extent_; }
  Layout layout() const override { return layout_; }
  const PackSegments& segments() const override { return car_.segments; }
  const std::vector<Channel>& channels() const override { return channels_; }
  const DayClock& clock() const override { return clock_; }
  Limits limits_at(Millis time) const override {
    return log_.description_at(time).value_or(car_).limits;
  }
  std::vector<PlotPoint> line(const Channel& channel, Range<Millis> span, int columns) override;
  HeatMap heat_map(Range<Millis> span, int columns) override;
  std::vector<Range<Millis>> refilled(Range<Millis> span, int columns) override;
  double value_at(const Channel& channel, Millis time) const override;

 private:
  struct Band {
    Millis first;
    Millis last;
    double low = 0;
    double high = 0;
  };

  struct Bucket {
    Envelope envelope;
    bool fills_a_gap = false;
    bool in_turns = false;  ///< It has only the cells and sensors whose turn it was.
    std::vector<std::pair<Channel::Kind, std::size_t>> doubted;  ///< Sent, but with no value.

    void include(const Snapshot& snapshot);
    /// Whether a channel that has no value here was only waiting for its turn.
    bool passes_over(Channel::Kind kind, std::size_t index) const;
  };

  /// A run of buckets of one width: the pack's, or one signal's bands.
  struct Block {
    std::vector<Bucket> buckets;
    std::vector<Band> bands;
    std::uint64_t used = 0;
  };

  struct BlockKey {
    std::size_t signal = 0;  ///< 0 for the pack.
    Millis width;
    Millis start;

    auto operator<=>(const BlockKey&) const = default;  // NOLINT(modernize-use-nullptr)
  };

  void survey();
  template <class Visit>
  void for_each_block(std::size_t signal, Range<Millis> span, Millis column, Visit visit);
  Block load(BlockKey key) const;
  /// The latest snapshot up to a step before `time` that is not a refill.
  std::optional<Snapshot> live_at(Millis time) const;
  /// Those that are worth drawing.
  std::vector<Snapshot> snapshots_in(Range<Millis> span) const;
  /// `span` and as much on each side as a line needs to run to its edges.
  Range<Millis> with_margins(Range<Millis> span) const;
  bool joins(const Envelope& before, const Envelope& after) const;
  std::vector<PlotPoint> signal_line(const Channel& signal, Range<Millis> span, int columns);
  Millis signal_step(const Channel& signal) const;

  db::Reader log_;
  std::int64_t changes_ = 0;
  Range<Millis> extent_;
  Layout layout_;
  Description car_;
  DayClock clock_;
  std::vector<Channel> channels_;
  bool thin_link_ = false;  ///< Even the live snapshots bring the channels in turn.
  std::map<BlockKey, Block> blocks_;
  mutable std::map<std::size_t, Millis> signal_steps_;
  std::uint64_t uses_ = 0;
};

}  // namespace packwatch::ground
