#pragma once

#include <cctype>
#include <charconv>
#include <cmath>
#include <stdexcept>
#include <string>
#include <string_view>

namespace packwatch::ground {

/// What is wrong with one statement of a DBC file.
class DbcFlaw : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Takes a statement apart, however it is spaced. `what` names the part in a DbcFlaw.
class DbcStatement {
 public:
  explicit DbcStatement(std::string_view text) : rest_(text) {}

  /// The next character that is not a space; 0 at the end.
  char peek() {
    while (!rest_.empty() && static_cast<unsigned char>(rest_[0]) <= ' ') rest_.remove_prefix(1);
    return rest_.empty() ? '\0' : rest_[0];
  }

  bool take(char mark) {
    if (peek() != mark) return false;
    rest_.remove_prefix(1);
    return true;
  }

  void expect(char mark) {
    if (!take(mark)) throw DbcFlaw(std::string{"a \""} + mark + "\" is missing");
  }

  /// Empty if there is none.
  std::string_view word() {
    peek();
    return cut(rest_.find_first_of(" \t\n:;,\"|()[]"));
  }

  template <class Number>
  Number number(const char* what) {
    take('+');
    Number value{};
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error != std::errc{} || !std::isfinite(static_cast<double>(value)))
      throw DbcFlaw(std::string{what} + " is not a number");
    cut(static_cast<std::size_t>(end - rest_.data()));
    return value;
  }

  std::string quoted() {
    expect('"');
    std::string text;
    while (!rest_.starts_with('"')) {
      if (rest_.empty()) throw DbcFlaw("a quote never closes");
      if (rest_.starts_with("\\\"")) cut(1);
      text += cut(1);
    }
    cut(1);
    return text;
  }

  void skip_past(char mark) {
    cut(rest_.find(mark));
    expect(mark);
  }

 private:
  std::string_view cut(std::size_t count) {
    const std::string_view front = rest_.substr(0, count);
    rest_.remove_prefix(front.size());
    return front;
  }

  std::string_view rest_;
};

}  // namespace packwatch::ground
