#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "common/records/telemetry.h"

namespace packwatch::ground {

/// The digest with which a car passed its inspection.
struct Seal {
  std::string car;
  std::uint32_t car_id = 0;
  std::uint64_t digest = 0;
  std::string person;
  std::string when;
};

/// Every seal that has been made on this computer. A car's latest one counts.
class Seals {
 public:
  /// Keeps none on disk.
  Seals() = default;
  /// Throws InputError.
  explicit Seals(std::string path);
  static std::string usual_path();
  /// For a program that must start whatever is in the file: see trouble().
  static Seals or_none(std::string path);

  /// Takes in what other programs have sealed. If the file is bad, what was known stays.
  void read_again();
  /// Why the file could not be read; empty if it could.
  const std::string& trouble() const { return trouble_; }
  /// The same, with what follows from it.
  std::string complaint() const {
    return trouble_.empty() ? "" : trouble_ + " Until then no seal is checked.";
  }

  /// Throws InputError.
  void add(const Seal& seal);
  /// A car is known by its id or by its name, so that changing one hides nothing.
  const Seal* of(std::uint32_t car_id, const std::string& name) const;
  /// Empty unless the car has a seal, and reports another digest.
  std::string warning(std::uint32_t car_id, const Description& car) const;

 private:
  std::string path_;
  std::vector<Seal> seals_;
  std::string trouble_;
};

}  // namespace packwatch::ground
