#pragma once

#include <functional>
#include <string>

namespace packwatch::test {

/// A folder that lasts as long as a test.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::string path(const std::string& name) const { return folder_ + "/" + name; }
  /// Returns the file's path.
  std::string write(const std::string& name, const std::string& content) const;

 private:
  std::string folder_;
};

std::string bytes_of(const std::string& path);
std::string source_file(const std::string& relative_path);
/// `text` with the first `from` replaced. Throws if there is none, so that an edit cannot miss.
std::string replaced(std::string text, const std::string& from, const std::string& to);
/// The message of the exception that `act` throws; empty if it throws none.
std::string complaint_of(const std::function<void()>& act);

}  // namespace packwatch::test
