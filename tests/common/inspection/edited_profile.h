#pragma once

#include <gmock/gmock.h>

#include <sstream>

#include "common/inspection/checker.h"
#include "tests/support/scratch.h"

namespace packwatch::test {

/// A shipped profile with some edits, and what the checker says of it.
class EditedProfile {
 public:
  explicit EditedProfile(const std::string& car)
      : text_(bytes_of(source_file("car/profiles/" + car + ".toml"))) {}

  EditedProfile with(const std::string& from, const std::string& to) const {
    EditedProfile copy = *this;
    copy.text_ = replaced(text_, from, to);
    return copy;
  }
  EditedProfile plus(const std::string& tables) const {
    EditedProfile copy = *this;
    copy.text_ += "\n" + tables + "\n";
    return copy;
  }
  /// Without the table that has this heading, up to the next empty line.
  EditedProfile without(const std::string& heading) const {
    const std::size_t start = text_.find("\n" + heading);
    return with(text_.substr(start, text_.find("\n\n", start) - start), "");
  }

  const std::string& text() const { return text_; }
  Profile profile() const { return parse_profile("mine.toml", text_); }
  std::vector<std::string> errors() const { return findings(true); }
  std::vector<std::string> warnings() const { return findings(false); }

 private:
  /// Each starts with the words of the line that it blames.
  std::vector<std::string> findings(bool errors) const {
    const CheckReport report = check_profile_text("mine.toml", text_);
    std::vector<std::string> found;
    for (const CheckFinding& finding : report.findings) {
      std::istringstream lines{text_};
      std::string blamed;
      for (std::size_t i = 0; i < finding.line; ++i) std::getline(lines, blamed);
      if (finding.error == errors) found.push_back(blamed + " | " + report.text(finding));
    }
    return found;
  }

  std::string text_;
};

/// A finding that blames the line which starts so, and says these words.
inline auto finding_at(const std::string& line, const std::string& words) {
  return testing::AllOf(testing::StartsWith(line), testing::HasSubstr(words));
}

}  // namespace packwatch::test
