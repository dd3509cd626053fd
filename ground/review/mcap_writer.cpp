#include "ground/review/mcap_writer.h"

#include <zlib.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace packwatch::ground {
namespace {

constexpr std::string_view mcap_magic{"\x89MCAP0\r\n"};
constexpr std::size_t chunk_size = 1 << 20;

enum class Opcode : std::uint8_t {
  header = 1,
  footer = 2,
  schema = 3,
  channel = 4,
  message = 5,
  chunk = 6,
  message_index = 7,
  chunk_index = 8,
  statistics = 11,
  summary_offset = 14,
  data_end = 15,
};

/// Bytes with no length before them.
struct Bare {
  std::string_view bytes;
};

template <class Integer>
requires std::is_unsigned_v<Integer>
void append(std::string& out, Integer value) {
  for (std::size_t byte = 0; byte < sizeof value; ++byte)
    out += static_cast<char>(value >> (8 * byte));
}

void append(std::string& out, Bare bare) { out += bare.bytes; }

/// Strings, arrays and maps all start with their length in bytes.
void append(std::string& out, std::string_view bytes) {
  append(out, static_cast<std::uint32_t>(bytes.size()));
  out += bytes;
}

template <class... Fields>
std::string packed(const Fields&... fields) {
  std::string out;
  (append(out, fields), ...);
  return out;
}

template <class... Fields>
std::string mcap_record(Opcode opcode, const Fields&... fields) {
  const std::string body = packed(fields...);
  return packed(static_cast<std::uint8_t>(opcode), std::uint64_t{body.size()}, Bare{body});
}

std::uint32_t checksum(std::string_view bytes) {
  return static_cast<std::uint32_t>(
      crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

}  // namespace

McapWriter::McapWriter(OutputFile& output) : output_(output) {
  put(mcap_magic);
  put(mcap_record(Opcode::header, "", "packwatch"));
}

void McapWriter::put(std::string_view bytes) {
  output_.write(bytes);
  written_ += bytes.size();
}

std::uint16_t McapWriter::add_schema(std::string_view message_name, std::string_view descriptors) {
  const std::string record =
      mcap_record(Opcode::schema, ++schema_count_, message_name, "protobuf", descriptors);
  put(record);
  schemas_ += record;
  return schema_count_;
}

std::uint16_t McapWriter::add_channel(std::uint16_t schema, std::string_view topic) {
  const auto id = static_cast<std::uint16_t>(message_counts_.size());
  message_counts_.push_back(0);
  const std::string record = mcap_record(Opcode::channel, id, schema, topic, "protobuf", "");
  put(record);
  channels_ += record;
  return id;
}

void McapWriter::add_message(std::uint16_t channel, std::uint64_t nanoseconds,
                             std::string_view message) {
  for (TimeSpan* span : {&chunk_span_, &file_span_})
    *span = {std::min(span->first, nanoseconds), std::max(span->last, nanoseconds)};
  message_indexes_[channel] += packed(nanoseconds, std::uint64_t{chunk_.size()});
  const auto sequence = static_cast<std::uint32_t>(message_counts_[channel]++);
  chunk_ +=
      mcap_record(Opcode::message, channel, sequence, nanoseconds, nanoseconds, Bare{message});
  if (chunk_.size() >= chunk_size) end_chunk();
}

void McapWriter::end_chunk() {
  if (chunk_.empty()) return;
  const std::uint64_t size = chunk_.size();
  const std::uint64_t start = written_;
  put(mcap_record(Opcode::chunk, chunk_span_.first, chunk_span_.last, size, checksum(chunk_), "",
                  size, Bare{chunk_}));
  const std::uint64_t indexes_start = written_;
  std::string offsets;
  for (const auto& [channel, entries] : std::exchange(message_indexes_, {})) {
    offsets += packed(channel, written_);
    put(mcap_record(Opcode::message_index, channel, entries));
  }
  chunk_indexes_ +=
      mcap_record(Opcode::chunk_index, chunk_span_.first, chunk_span_.last, start,
                  indexes_start - start, offsets, written_ - indexes_start, "", size, size);
  ++chunk_count_;
  chunk_.clear();
  chunk_span_ = {};
}

std::string McapWriter::statistics() const {
  std::string counts;
  for (std::size_t id = 0; id < message_counts_.size(); ++id)
    counts += packed(static_cast<std::uint16_t>(id), message_counts_[id]);
  const std::uint32_t none = 0;  // Attachments, and metadata.
  return mcap_record(Opcode::statistics,
                     std::reduce(message_counts_.begin(), message_counts_.end()), schema_count_,
                     static_cast<std::uint32_t>(message_counts_.size()), none, none, chunk_count_,
                     std::min(file_span_.first, file_span_.last), file_span_.last, counts);
}

void McapWriter::finish() {
  end_chunk();
  const std::uint32_t no_checksum = 0;
  put(mcap_record(Opcode::data_end, no_checksum));
  const std::uint64_t summary_start = written_;
  std::string offsets;
  for (const auto& [opcode, group] : {std::pair{Opcode::schema, schemas_},
                                      {Opcode::channel, channels_},
                                      {Opcode::statistics, statistics()},
                                      {Opcode::chunk_index, chunk_indexes_}}) {
    offsets += mcap_record(Opcode::summary_offset, static_cast<std::uint8_t>(opcode), written_,
                           std::uint64_t{group.size()});
    put(group);
  }
  const std::uint64_t offsets_start = written_;
  put(offsets);
  put(mcap_record(Opcode::footer, summary_start, offsets_start, no_checksum));
  put(mcap_magic);
}

}  // namespace packwatch::ground
