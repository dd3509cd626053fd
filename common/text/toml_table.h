#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace packwatch {

/// Something that can be read, but is wrong.
struct TomlObjection {
  std::size_t line = 0;
  std::string cause;
  std::string remedy;
};

/// A table in a TOML file that a person wrote. Every accessor either returns what was asked for
/// or throws an InputError with the line and a remedy.
class TomlTable {
 public:
  static TomlTable parse(const std::string& file, std::string_view text);
  /// With `objections`, object() adds to them and returns.
  static TomlTable parse(const std::string& file, std::string_view text,
                         std::vector<TomlObjection>* objections);

  /// Refuses any other key, so that a misspelt one is never ignored.
  void allow_only(const std::vector<std::string>& keys) const;

  bool has(std::string_view key) const;
  TomlTable table(std::string_view key) const;
  TomlTable table_or_empty(std::string_view key) const;
  /// The tables written as [[key]]; none if there are none.
  std::vector<TomlTable> tables(std::string_view key) const;
  std::string text(std::string_view key) const;
  std::string text_or(std::string_view key, const std::string& otherwise) const;
  /// One text, or a list of them; empty if the key is absent.
  std::vector<std::string> texts(std::string_view key) const;
  /// One number, or a list of any length; empty if the key is absent.
  std::vector<double> any_numbers(std::string_view key) const;
  /// Where the key is, or the table if it is absent, for an error that shows only later.
  std::size_t line_of(std::string_view key) const;
  /// The index in `choices` of the key's text.
  std::size_t choice(std::string_view key, const std::vector<std::string>& choices) const;
  /// The same for a list of texts; empty if the key is absent.
  std::vector<std::size_t> choices(std::string_view key,
                                   const std::vector<std::string>& choices) const;
  bool flag_or(std::string_view key, bool otherwise) const;
  double number(std::string_view key, double least, double most) const;
  std::int32_t integer(std::string_view key, std::int32_t least, std::int32_t most) const;
  std::int32_t integer_or(std::string_view key, std::int32_t least, std::int32_t most,
                          std::int32_t otherwise) const {
    return has(key) ? integer(key, least, most) : otherwise;
  }
  std::vector<double> numbers(std::string_view key, std::size_t count, double least,
                              double most) const;
  /// Exactly `count` numbers, each above the one before.
  std::vector<double> rising_numbers(std::string_view key, std::size_t count, double least,
                                     double most) const;

  /// Blames the key's line, or the table's if the key is absent.
  [[noreturn]] void fail(std::string_view key, const std::string& cause,
                         const std::string& remedy) const;

  /// The same, for a flaw past which the rest can still be read.
  void object(std::string_view key, const std::string& cause, const std::string& remedy) const;

 private:
  struct Node;
  explicit TomlTable(std::shared_ptr<const Node> node);
  void require(std::string_view key, const std::string& example) const;

  std::shared_ptr<const Node> node_;
};

/// A TOML string that holds exactly `text`.
std::string toml_text(std::string_view text);

}  // namespace packwatch
