#include "common/config_block.h"

#include "common/config_fields.h"
#include "common/crc.h"

namespace packwatch {
namespace {

/// Read from words that are all large, a Config has every option, and every list is full.
constexpr std::size_t most_words() {
  std::size_t count = 0;
  Config fullest;
  ConfigFields fields{[&](std::int32_t& word) {
    word = INT8_MAX;
    ++count;
  }};
  fields.protective(fullest);
  fields.the_rest(fullest);
  return count;
}
static_assert(most_words() <= ConfigBlock{}.words.size());

std::uint32_t crc_of(const ConfigBlock& block) {
  return crc32({reinterpret_cast<const std::uint8_t*>(block.words.data()), sizeof block.words});
}

}  // namespace

ConfigBlock to_block(const Config& config) {
  ConfigBlock block{.digest = digest(config)};
  Config copy = config;
  ConfigFields fields{[next = block.words.begin()](std::int32_t word) mutable { *next++ = word; }};
  fields.protective(copy);
  fields.the_rest(copy);
  block.crc = crc_of(block);
  return block;
}

bool from_block(const ConfigBlock& block, Config& config) {
  if (block.crc != crc_of(block)) return false;
  ConfigFields fields{[next = block.words.begin()](std::int32_t& word) mutable { word = *next++; }};
  fields.protective(config);
  fields.the_rest(config);
  return digest(config) == block.digest;
}

}  // namespace packwatch
