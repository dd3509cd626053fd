#include "common/text/output_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>
#include <fstream>
#include <utility>

#include "common/text/input_error.h"

namespace packwatch {
namespace {

namespace fs = std::filesystem;

/// A live log's newest data is in the files beside it.
bool is_part_of_a_log(const std::string& path) {
  for (const std::string_view side : {"-wal", "-shm", "-journal"}) {
    if (path.ends_with(side)) return is_a_log(path.substr(0, path.size() - side.size()));
  }
  return is_a_log(path);
}

}  // namespace

bool is_a_log(const std::string& path) {
  if (!fs::is_regular_file(path)) return false;
  // Closing a file drops this program's locks on it, so a log that may be open is not read.
  if (fs::exists(fs::canonical(path).string() + "-wal")) return true;
  std::string start(15, '\0');
  std::ifstream{path, std::ios::binary}.read(start.data(), std::ssize(start));
  return start == "SQLite format 3";
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  if (path_.empty()) return;
  if (is_part_of_a_log(path_)) {
    throw InputError(path_, 0, "is a log, and an export never replaces one", "Name another file");
  }
  if (fs::is_regular_file(path_)) path_ = fs::canonical(path_);  // Write through a link.
  if (!fs::exists(path_) || fs::is_regular_file(path_)) {
    draft_ = path_ + ".part" + std::to_string(getpid());
  }
  file_ = std::fopen(draft_.empty() ? path_.c_str() : draft_.c_str(), "wb");
  if (!file_) fail();
}

OutputFile::~OutputFile() {
  if (file_ != stdout) std::fclose(file_);
  if (!draft_.empty()) std::remove(draft_.c_str());
}

void OutputFile::write(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) fail();
  // The disk works while the rest is made, which leaves `commit` little to wait for.
  unsent_ += bytes.size();
  if (draft_.empty() || unsent_ < (std::size_t{2} << 20)) return;
  sync_file_range(fileno(file_), 0, 0, SYNC_FILE_RANGE_WRITE);
  unsent_ = 0;
}

void OutputFile::commit() {
  if (std::fflush(file_) != 0) fail();
  if (draft_.empty()) return;
  if (fsync(fileno(file_)) != 0 || std::rename(draft_.c_str(), path_.c_str()) != 0) fail();
  draft_.clear();
}

void OutputFile::fail() const {
  throw InputError(path_.empty() ? "standard output" : path_, 0,
                   std::string("cannot be written: ") + std::strerror(errno),
                   "Check the folder, its permissions and the free space");
}

}  // namespace packwatch
