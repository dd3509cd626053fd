#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "car/sim/world/world.h"

namespace packwatch {
class CsvReader;
struct CsvRow;
}  // namespace packwatch

namespace packwatch::sim {

/// A CSV file of values to inject. docs/simulator.md lists the columns.
class Trace final : public Stimulus {
 public:
  /// Checks the whole of `text` first. Throws InputError.
  Trace(const Profile& profile, const std::string& file, std::string text);

  bool advance(Millis now, const Observed& car, World& world) override;

  /// Columns that were ignored but look as if they were meant to count.
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  /// In the order in which they apply: one channel overrides the common column.
  enum class Role {
    time,
    voltage,
    temperature,
    cell_current,
    pack_current,
    probe,
    flag,
    link,
    cell,
    sensor
  };

  struct Column {
    Role role;
    std::size_t field = 0;
    std::string name;
    std::size_t channel = 0;
    bool World::*flag = nullptr;
    Probe World::*probe = nullptr;
  };

  struct Field {
    enum class Kind : std::uint8_t { empty, number, open, shorted } kind = Kind::empty;
    double value = 0;
  };

  void read_header(const CsvRow& header);
  std::optional<Column> recognise(const std::string& name, std::size_t line);
  void read_row(const CsvReader& reader, const CsvRow& row);
  Field read_field(const CsvReader& reader, const CsvRow& row, const Column& column) const;
  void apply(std::size_t row, World& world) const;

  std::string file_;
  World at_rest_;
  int parallel_;
  std::size_t header_width_ = 0;
  std::vector<Column> columns_;
  std::vector<Field> fields_;  ///< Row after row.
  std::vector<std::int64_t> times_us_;
  double first_time_ = 0;
  std::size_t next_row_ = 0;
  std::vector<std::string> warnings_;
};

}  // namespace packwatch::sim
