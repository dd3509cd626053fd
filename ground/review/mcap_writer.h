#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "common/text/output_file.h"

namespace packwatch::ground {

/// Writes an indexed MCAP file of protobuf messages, in one pass and without compression.
class McapWriter {
 public:
  explicit McapWriter(OutputFile& output);

  /// `descriptors` is a FileDescriptorSet. Both return the new id.
  std::uint16_t add_schema(std::string_view message_name, std::string_view descriptors);
  std::uint16_t add_channel(std::uint16_t schema, std::string_view topic);
  void add_message(std::uint16_t channel, std::uint64_t nanoseconds, std::string_view message);
  void finish();

 private:
  struct TimeSpan {
    std::uint64_t first = UINT64_MAX;
    std::uint64_t last = 0;
  };

  void put(std::string_view bytes);
  void end_chunk();
  std::string statistics() const;

  OutputFile& output_;
  std::uint64_t written_ = 0;
  std::string schemas_;  ///< This and the next two are whole records, for the summary.
  std::string channels_;
  std::string chunk_indexes_;
  std::uint16_t schema_count_ = 0;
  std::uint32_t chunk_count_ = 0;
  std::vector<std::uint64_t> message_counts_;  ///< By channel.
  TimeSpan file_span_;

  std::string chunk_;
  TimeSpan chunk_span_;
  std::map<std::uint16_t, std::string> message_indexes_;
};

}  // namespace packwatch::ground
