#pragma once

#include <optional>

#include "ground/sources/receiver/packet.h"

namespace packwatch::ground {

/// Fills in what a sender leaves out of its status, from its state, its readings and its trips.
/// Times are log time, and `gaps` is how often packets have been missed so far.
class StatusMender {
 public:
  /// Forgets the latch, but not the sender's habits.
  void hear_boot() { latch_ = {}; }
  /// A new event of the present boot.
  void hear(const Event& event, std::uint64_t gaps);
  /// A Latch packet.
  void hear_latch(Fault first, Millis sent, std::uint64_t gaps);

  /// `car` is null until it has been described.
  void mend(Snapshot& snapshot, const Description* car, std::uint64_t gaps, Breaches& breaches);

 private:
  /// What the events say of the latch in this boot.
  struct Told {
    FaultSet faults;
    Millis from;
    Millis last;  ///< When it was last said to hold.
    std::uint64_t gaps = 0;
    std::optional<Fault> by_latch;
    std::optional<Millis> ended;
  };

  void tell(Fault fault, Millis time, std::uint64_t gaps);
  void mend_latched(Snapshot& snapshot, std::uint64_t gaps, Breaches& breaches);
  void show_latch(Status& status) const;
  void check_latched(Snapshot& snapshot, std::uint64_t gaps, Breaches& breaches) const;
  void expect_latch(const Snapshot& live, std::uint64_t gaps, Breaches& breaches);
  void mend_flags(Status& status, Millis time, Breaches& breaches);
  void mend_present(Snapshot& snapshot, const Description* car) const;

  Told latch_;
  int unexplained_ = 0;  ///< Latched snapshots in a row with no Latch, and no packet lost.
  std::uint64_t unexplained_gaps_ = 0;

  // The sender's habits.
  Flags flags_seen_;
  bool sets_present_ = false;
  bool shows_latches_ = false;
  bool hides_latches_ = false;
  bool terse_ = false;  ///< It has left out something that must have been so.
  std::optional<Millis> closed_without_flags_from_;
};

}  // namespace packwatch::ground
