#pragma once

#include <map>
#include <optional>
#include <vector>

#include "ground/rules/health/concern.h"

namespace packwatch::ground {

/// Each cell's resistance, from how far its voltage moves when the current steps. It is judged
/// over the whole run and in blocks, so that a joint that works loose late is not averaged away.
class Resistance {
 public:
  /// Steps under `least_step` amperes are taken for noise.
  void hear(const PackSecond& pack, double least_step);

  void fill(std::vector<CellHealth>& cells) const;
  std::vector<Concern> concerns() const;

 private:
  /// A line through the origin, by least squares.
  struct Slope {
    double xx = 0;
    double xy = 0;
    double yy = 0;
    int count = 0;

    void add(double x, double y);
    double value() const { return xy / xx; }
    double error() const;
  };

  struct Steps {
    Range<Millis> span;
    Slope mean;
    std::vector<Slope> above_mean;

    void add(const PackSecond& before, const PackSecond& after);
    /// Empty until the steps have shown the pack's resistance clearly.
    std::vector<double> ohms() const;
  };

  /// Adds the cells that stand out in `steps` more than they did before.
  static void judge(const Steps& steps, std::map<int, std::pair<double, Concern>>& worst);

  std::optional<PackSecond> before_;
  Steps run_;
  Steps block_;
  std::map<int, std::pair<double, Concern>> worst_;  ///< By cell, with its excess.
};

}  // namespace packwatch::ground
