#include "common/text/line_reader.h"

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include "common/text/compressed.h"
#include "common/text/csv_reader.h"
#include "common/text/input_error.h"

namespace packwatch {
namespace {

InputError cannot_read(const std::string& path) {
  return InputError(path, 0, std::string("cannot be read: ") + std::strerror(errno),
                    "Check the path and its permissions");
}

}  // namespace

ByteStream::ByteStream(const std::string& path) : name_(path) {
  file_.reset(std::fopen(path.c_str(), "rb"));
  if (!file_) throw cannot_read(path);
  refuse_if_compressed(path);
  std::error_code not_a_file;
  size_ = std::filesystem::file_size(path, not_a_file);
}

ByteStream::ByteStream(std::string name, std::string bytes)
    : name_(std::move(name)), buffer_(std::move(bytes)), size_(buffer_.size()) {}

std::string_view ByteStream::peek(std::size_t count) {
  if (file_ && buffer_.size() - at_ < count && std::feof(file_.get()) == 0) {
    dropped_ += at_;
    buffer_.erase(0, std::exchange(at_, 0));
    const std::size_t kept = buffer_.size();
    buffer_.resize(count + (1 << 16));
    buffer_.resize(kept + std::fread(&buffer_[kept], 1, buffer_.size() - kept, file_.get()));
    if (std::ferror(file_.get()) != 0) throw cannot_read(name_);
  }
  return std::string_view{buffer_}.substr(at_);
}

double ByteStream::progress() const {
  return static_cast<double>(dropped_ + at_) / (static_cast<double>(size_) + 1);
}

LineReader::LineReader(ByteStream& bytes) : bytes_(bytes) {
  const std::string_view start = bytes.peek(3);
  if (start.size() < 2) return;
  const bool little = start.starts_with("\xFF\xFE");
  const bool big = start.starts_with("\xFE\xFF");
  if (little || big || (start[0] == 0) != (start[1] == 0)) width_ = 2;
  if (width_ == 2 && (big || start[0] == 0)) low_byte_ = 1;
  if (little || big) bytes.skip(2);
  if (start.starts_with("\uFEFF")) bytes.skip(3);
}

bool LineReader::next(std::string_view& line) {
  std::string_view rest = bytes_.peek(256);
  if (rest.size() < width_) return false;
  ++number_;
  const auto at = [&](std::size_t place) { return rest[place + low_byte_]; };
  std::size_t end = 0;
  if (width_ == 1) {  // Most lines are short, and the library finds their end many bytes at a time.
    std::string_view start = rest.substr(0, 256);
    for (const char stop : {'\n', '\r'}) start = start.substr(0, start.find(stop));
    end = start.size();
  }
  for (;; end += width_) {
    // Two characters ahead, since a line can end with both.
    if (end + 2 * width_ > rest.size()) rest = bytes_.peek(2 * end + 4);
    if (end + width_ > rest.size() || at(end) == '\n' || at(end) == '\r') break;
    if (end > longest_line)
      throw InputError(bytes_.name(), number_, "this line is longer than 1 MiB",
                       "Check that the file is a log");
  }
  const bool both = end + 2 * width_ <= rest.size() && at(end) == '\r' && at(end + width_) == '\n';
  bytes_.skip(std::min(rest.size(), end + (both ? 2 : 1) * width_));
  line = rest.substr(0, end);
  if (width_ == 1) return true;
  narrowed_.clear();
  for (std::size_t place = 0; place < end; place += width_) narrowed_ += at(place);
  line = narrowed_;
  return true;
}

}  // namespace packwatch
