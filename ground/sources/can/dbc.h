#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "common/config.h"
#include "ground/sources/can/bus_frame.h"

namespace packwatch::ground {

struct DbcSignal {
  enum class Type { unsigned_integer, signed_integer, float32, float64 };

  std::string name;
  std::string unit;
  std::size_t start = 0;  ///< As a DBC counts: the lowest bit or, if big-endian, the highest.
  std::size_t length = 1;
  bool big_endian = false;
  Type type = Type::unsigned_integer;
  double scale = 1;
  double offset = 0;
  std::map<std::int64_t, std::string> labels;
  bool is_switch = false;
  /// If there are any, the signal is only present while its switch has one of these values.
  std::vector<Range<std::uint64_t>> cases;
  std::optional<std::size_t> switched_by;

  /// How long a frame must be to hold it.
  std::size_t bytes_needed() const;
  /// `data` must be that long.
  std::uint64_t bits_in(Bytes data) const;
  /// The bits as a whole number, with its sign.
  std::int64_t whole(std::uint64_t bits) const;
  double value(std::uint64_t bits) const;
};

struct DbcMessage {
  std::uint32_t id = 0;
  bool extended = false;
  bool j1939 = false;  ///< Any priority, source and destination will do.
  std::string name;
  std::size_t length = 8;
  std::vector<DbcSignal> parts;

  /// Whether `data` is long enough for the signal, and its switches select it.
  bool holds(const DbcSignal& signal, Bytes data) const;
};

struct DbcFile {
  std::vector<DbcMessage> messages;
  std::vector<std::string> warnings;  ///< Each with its file and line.
};

inline constexpr std::size_t most_dbc_signals = 200'000;

/// A flaw is a warning, and the rest loads. Throws InputError if the text is no DBC at all.
DbcFile parse_dbc(const std::string& file, std::string_view text);
DbcFile load_dbc(const std::string& path);

/// The messages of any number of DBC files, by identifier.
class CanDatabase {
 public:
  void add(DbcFile file);

  const std::vector<DbcMessage>& messages() const { return messages_; }
  const std::vector<std::string>& warnings() const { return warnings_; }
  /// The place in messages() of each file's definition of this frame, in the order of the files.
  const std::vector<std::size_t>& find(const BusFrame& frame) const;

 private:
  std::vector<DbcMessage> messages_;
  std::vector<std::string> warnings_;
  std::unordered_map<std::uint32_t, std::vector<std::size_t>> by_id_;
  std::unordered_map<std::uint32_t, std::vector<std::size_t>> by_group_;
};

}  // namespace packwatch::ground
