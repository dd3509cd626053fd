#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

namespace packwatch {

/// Reads a file of any size in bounded memory. Everything throws InputError.
class ByteStream {
 public:
  explicit ByteStream(const std::string& path);
  /// Bytes that are already in memory. `name` stands for them in errors.
  ByteStream(std::string name, std::string bytes);

  /// At least `count` bytes, unless the file ends first. They last until the next call.
  std::string_view peek(std::size_t count);
  void skip(std::size_t count) { at_ += count; }

  const std::string& name() const { return name_; }
  /// From 0 to 1; always 0 for a pipe.
  double progress() const;

 private:
  std::string name_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
  std::string buffer_;
  std::size_t at_ = 0;
  std::size_t dropped_ = 0;
  std::size_t size_ = 0;
};

/// The lines of a stream whose meaning is all in ASCII, whatever their ends. It takes a byte-order
/// mark and UTF-16.
class LineReader {
 public:
  explicit LineReader(ByteStream& bytes);

  /// False at the end. The line lasts until the next call.
  bool next(std::string_view& line);
  std::size_t line_number() const { return number_; }

 private:
  ByteStream& bytes_;
  std::size_t width_ = 1;     ///< Of a character.
  std::size_t low_byte_ = 0;  ///< Which of its bytes counts.
  std::size_t number_ = 0;
  std::string narrowed_;
};

}  // namespace packwatch
