#include "db/envelope_block.h"

#include <protozero/buffer_string.hpp>
#include <protozero/varint.hpp>

namespace packwatch::db {
namespace {

void put_row(std::string& block, std::span<const Bounds> row) {
  Bounds before{0, 0};
  for (const Bounds bounds : row) {
    if (!bounds.known()) {
      block += '\0';
      continue;
    }
    protozero::add_varint_to_buffer(
        &block, protozero::encode_zigzag64(std::int64_t{bounds.low} - before.low) + 1);
    protozero::add_varint_to_buffer(
        &block, protozero::encode_zigzag64(std::int64_t{bounds.high} - before.high));
    before = bounds;
  }
}

/// Throws protozero::exception.
class BlockReader {
 public:
  explicit BlockReader(Bytes block)
      : at_(reinterpret_cast<const char*>(block.data())), end_(at_ + block.size()) {}

  std::uint64_t number(std::uint64_t most) {
    const std::uint64_t value = protozero::decode_varint(&at_, end_);
    if (value > most) throw protozero::invalid_length_exception{};
    return value;
  }
  void row(std::span<Bounds> row) {
    constexpr std::uint64_t longest_step = std::uint64_t{1} << 34;
    Bounds before{0, 0};
    for (Bounds& bounds : row) {
      const std::uint64_t step = number(longest_step);
      if (step == 0) continue;
      bounds.low = static_cast<std::int32_t>(before.low + protozero::decode_zigzag64(step - 1));
      bounds.high =
          static_cast<std::int32_t>(before.high + protozero::decode_zigzag64(number(longest_step)));
      if (!bounds.known()) throw protozero::invalid_length_exception{};
      before = bounds;
    }
  }

 private:
  const char* at_;
  const char* end_;
};

}  // namespace

std::string envelope_block(const Envelope& envelope, Millis start) {
  std::string block;
  for (const std::int64_t number : {(envelope.first - start).count, (envelope.last - start).count,
                                    std::int64_t{envelope.refilled}, std::ssize(envelope.cells),
                                    std::ssize(envelope.sensors)}) {
    protozero::add_varint_to_buffer(&block, static_cast<std::uint64_t>(number));
  }
  put_row(block, envelope.measures);
  put_row(block, envelope.cells);
  put_row(block, envelope.sensors);
  return block;
}

std::optional<Envelope> parse_envelope(Bytes block, Millis start, Millis width) try {
  BlockReader reader{block};
  Envelope envelope;
  for (Millis* time : {&envelope.first, &envelope.last}) {
    *time = start + Millis{static_cast<std::int64_t>(
                        reader.number(static_cast<std::uint64_t>(width.count) - 1))};
  }
  envelope.refilled = reader.number(1) != 0;
  envelope.cells.resize(reader.number(max_cells));
  envelope.sensors.resize(reader.number(max_sensors));
  reader.row(envelope.measures);
  reader.row(envelope.cells);
  reader.row(envelope.sensors);
  return envelope.first <= envelope.last ? std::optional{envelope} : std::nullopt;
} catch (const protozero::exception&) {
  return std::nullopt;
}

}  // namespace packwatch::db
