// Vector's binary log: a header, then containers of compressed objects. An object may begin in one
// container and end in the next.
#include <zlib.h>

#include <algorithm>
#include <cstring>

#include "common/text/dates.h"
#include "ground/sources/can/formats.h"

namespace packwatch::ground {
namespace {

constexpr std::size_t object_header_size = 16;
constexpr std::size_t container_header_size = 32;
constexpr std::size_t largest_object = 16 << 20;

enum class BlfType : std::uint32_t {
  can = 1,
  container = 10,
  can_2 = 86,
  can_fd = 100,
  can_fd_64 = 101
};

/// Little-endian; 0 beyond the end.
template <class Number>
Number field_at(std::string_view bytes, std::size_t offset) {
  Number number{};
  if (offset + sizeof number <= bytes.size())
    std::memcpy(&number, bytes.data() + offset, sizeof number);
  return number;
}

/// The size of the object that starts here; 0 if none does.
std::size_t object_size(std::string_view bytes) {
  const std::size_t size = field_at<std::uint32_t>(bytes, 8);
  return bytes.starts_with("LOBJ") && size >= object_header_size && size <= largest_object ? size
                                                                                           : 0;
}

bool read_blf_frame(std::string_view object, LoggedFrame& logged) {
  const std::string_view body =
      object.substr(std::min<std::size_t>(field_at<std::uint16_t>(object, 4), object.size()));
  const auto byte = [&](std::size_t offset) { return field_at<std::uint8_t>(body, offset); };
  const auto type = field_at<BlfType>(object, 12);
  std::size_t data = 8;
  std::size_t length = std::min<std::size_t>(byte(3), 8);
  bool remote = (byte(2) & 0x80) != 0;
  if (type == BlfType::can_fd) {
    data = 20;
    length = byte(14);
  } else if (type == BlfType::can_fd_64) {
    data = 40;
    length = byte(2);
    remote = (byte(12) & 0x10) != 0;
  } else if (type != BlfType::can && type != BlfType::can_2) {
    return false;
  }
  if (remote || length > logged.frame.data.size() || data + length > body.size()) return false;

  const auto id = field_at<std::uint32_t>(body, 4);
  logged.frame = {id & 0x1FFFFFFF, (id >> 31) != 0, static_cast<std::uint8_t>(length)};
  std::memcpy(logged.frame.data.data(), body.data() + data, length);
  const auto stamp = field_at<std::int64_t>(object, 24) & (INT64_MAX >> 6);
  const bool in_tens_of_microseconds = field_at<std::uint32_t>(object, 16) == 1;
  logged.microseconds = in_tens_of_microseconds ? stamp * 10 : (stamp + 500) / 1000;
  return true;
}

class Blf final : public CanLog {
 public:
  explicit Blf(ByteStream& bytes) : bytes_(bytes) {
    const std::string_view header = bytes.peek(1024);
    const auto part = [&](std::size_t i) {
      return int{field_at<std::uint16_t>(header, 40 + 2 * i)};
    };
    const WrittenTime start{
        .year = part(0),
        .month = part(1),
        .day = part(3),
        .seconds = part(4) * 3600.0 + part(5) * 60 + part(6) + part(7) / 1000.0};
    if (const std::optional<double> since = start.since_1970(DateOrder::day_first))
      origin_ = Millis::from_si(*since);
    bytes.skip(std::min<std::size_t>(field_at<std::uint32_t>(header, 4), header.size()));
  }

  bool next(LoggedFrame& logged) override {
    for (;;) {
      const std::size_t start = objects_.find("LOBJ", at_);
      const std::string_view rest =
          std::string_view{objects_}.substr(std::min(start, objects_.size()));
      const std::size_t size = object_size(rest);
      if (rest.size() < std::max(size, object_header_size)) {
        if (!read_container()) return false;
        continue;
      }
      at_ = start + std::max<std::size_t>(size, 1);
      if (size > 0 && read_blf_frame(rest.substr(0, size), logged)) return true;
    }
  }

  std::string format() const override { return "Vector BLF"; }
  std::optional<Millis> origin() const override { return origin_; }
  std::vector<std::string> remarks() const override {
    return damaged_.count() > 0 ? std::vector{damaged_.text("damaged or cut block")}
                                : std::vector<std::string>{};
  }

 private:
  /// False at the end of the file.
  bool read_container() {
    objects_.erase(0, std::min(objects_.find("LOBJ", at_),
                               objects_.size() - std::min<std::size_t>(objects_.size() - at_, 3)));
    at_ = 0;
    std::size_t size = 0;
    while ((size = object_size(bytes_.peek(object_header_size))) == 0) {
      if (bytes_.peek(1).empty()) return false;
      bytes_.skip(1);  // Padding, or damage.
    }
    const std::string_view object = bytes_.peek(size).substr(0, size);
    bytes_.skip(object.size());
    ++blocks_;
    if (field_at<BlfType>(object, 12) != BlfType::container) {
      objects_ += object;
    } else if (object.size() < container_header_size || !unpack_container(object) ||
               object.size() < size) {
      damaged_.add(blocks_);
    }
    return true;
  }

  bool unpack_container(std::string_view object) {
    const std::string_view packed = object.substr(container_header_size);
    if (field_at<std::uint16_t>(object, 16) == 0) {
      objects_ += packed;
      return true;
    }
    const std::size_t kept = objects_.size();
    auto size = std::min<uLongf>(
        {field_at<std::uint32_t>(object, 24), largest_object, packed.size() * 1100});
    objects_.resize(kept + size);
    const int result = uncompress(reinterpret_cast<Bytef*>(&objects_[kept]), &size,
                                  reinterpret_cast<const Bytef*>(packed.data()), packed.size());
    // What fails its checksum cannot be trusted, nor can the object that led into it.
    objects_.resize(result == Z_OK ? kept + size : 0);
    return result == Z_OK;
  }

  ByteStream& bytes_;
  std::optional<Millis> origin_;
  std::string objects_;
  std::size_t at_ = 0;
  std::size_t blocks_ = 0;
  Skipped damaged_;
};

}  // namespace

std::unique_ptr<CanLog> open_blf(ByteStream& bytes) { return std::make_unique<Blf>(bytes); }

}  // namespace packwatch::ground
