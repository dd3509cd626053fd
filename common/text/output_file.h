#pragma once

#include <cstdio>
#include <string>
#include <string_view>

namespace packwatch {

/// Whether it is an SQLite file. Safe on a log that this program has open.
bool is_a_log(const std::string& path);

/// Where an export goes. A file appears whole or not at all, and never in place of a log.
/// Everything throws InputError.
class OutputFile {
 public:
  /// An empty path is standard output.
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  /// Without commit(), whatever was at the path stays.
  ~OutputFile();

  void write(std::string_view bytes);
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::string path_;
  std::string draft_;  ///< Empty when writing straight to a stream or a device.
  std::FILE* file_ = stdout;
  std::size_t unsent_ = 0;  ///< Bytes since the disk was last set to work.
};

}  // namespace packwatch
