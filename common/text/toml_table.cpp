#include "common/text/toml_table.h"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "common/text/input_error.h"
#include "common/text/strings.h"

namespace packwatch {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char from : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replace = diagonal + (from == b[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replace, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

std::string suggestion(std::string_view wrong, const std::vector<std::string>& known) {
  const auto distance = [&](const std::string& word) {
    return edit_distance(lower_case(wrong), word);
  };
  const std::string& nearest = *std::ranges::min_element(known, {}, distance);
  return distance(nearest) <= 2 ? "Write " + nearest : "Use one of: " + joined(known);
}

}  // namespace

struct TomlTable::Node {
  std::string file;
  std::shared_ptr<const toml::table> document;  ///< Keeps `table` alive.
  const toml::table* table;
  std::string heading;  ///< Such as "[pack]"; empty at the top level.
  std::vector<TomlObjection>* objections;

  TomlTable child(const toml::table& inner, std::string inner_heading) const {
    return TomlTable{
        std::make_shared<Node>(Node{file, document, &inner, std::move(inner_heading), objections})};
  }
};

TomlTable::TomlTable(std::shared_ptr<const Node> node) : node_(std::move(node)) {}

TomlTable TomlTable::parse(const std::string& file, std::string_view text) {
  return parse(file, text, nullptr);
}

TomlTable TomlTable::parse(const std::string& file, std::string_view text,
                           std::vector<TomlObjection>* objections) {
  try {
    const auto document = std::make_shared<const toml::table>(toml::parse(text));
    return TomlTable{std::make_shared<Node>(Node{file, document, document.get(), "", objections})};
  } catch (const toml::parse_error& error) {
    throw InputError(file, error.source().begin.line,
                     fmt::format("not valid TOML ({})", error.description()),
                     "Write key = value, with text in straight quotes and a point in numbers");
  }
}

void TomlTable::fail(std::string_view key, const std::string& cause,
                     const std::string& remedy) const {
  throw InputError(node_->file, line_of(key), cause, remedy);
}

void TomlTable::object(std::string_view key, const std::string& cause,
                       const std::string& remedy) const {
  if (!node_->objections) fail(key, cause, remedy);
  node_->objections->push_back({line_of(key), cause, remedy});
}

std::size_t TomlTable::line_of(std::string_view key) const {
  const toml::node* const blamed = has(key) ? node_->table->get(key) : node_->table;
  return std::max<std::size_t>(1, blamed->source().begin.line);
}

std::vector<std::string> TomlTable::texts(std::string_view key) const {
  if (!has(key)) return {};
  const toml::array* const list = node_->table->get_as<toml::array>(key);
  if (!list) return {text(key)};
  std::vector<std::string> all;
  for (const toml::node& item : *list) {
    if (!item.is_string())
      fail(key, fmt::format("{} holds something that is not text", key), "Put each item in quotes");
    all.push_back(item.as_string()->get());
  }
  return all;
}

std::vector<double> TomlTable::any_numbers(std::string_view key) const {
  constexpr double widest = 1e19;
  if (!has(key)) return {};
  const toml::array* const list = node_->table->get_as<toml::array>(key);
  return list ? numbers(key, list->size(), -widest, widest)
              : std::vector{number(key, -widest, widest)};
}

std::string toml_text(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    const bool special = c == '"' || c == '\\' || c == 0x7F || static_cast<unsigned char>(c) < ' ';
    quoted += special ? fmt::format("\\u{:04X}", int{c}) : std::string{c};
  }
  return quoted + '"';
}

void TomlTable::allow_only(const std::vector<std::string>& keys) const {
  for (const auto& [key, value] : *node_->table) {
    if (std::ranges::find(keys, key.str()) != keys.end()) continue;
    const std::string where = node_->heading.empty() ? "" : " in " + node_->heading;
    fail(key.str(), "unknown key " + in_quotes(key.str()) + where, suggestion(key.str(), keys));
  }
}

bool TomlTable::has(std::string_view key) const { return node_->table->contains(key); }

void TomlTable::require(std::string_view key, const std::string& example) const {
  if (has(key)) return;
  const std::string owner = node_->heading.empty() ? "the file" : node_->heading;
  fail(key, fmt::format("{} has no {}", owner, key), "Add " + example);
}

TomlTable TomlTable::table(std::string_view key) const {
  const std::string heading = fmt::format("[{}]", key);
  require(key, "a " + heading + " section");
  const toml::table* const inner = node_->table->get_as<toml::table>(key);
  if (!inner) fail(key, fmt::format("{} is not a section", key), "Start it with " + heading);
  return node_->child(*inner, heading);
}

TomlTable TomlTable::table_or_empty(std::string_view key) const {
  static const toml::table empty;
  return has(key) ? table(key) : node_->child(empty, fmt::format("[{}]", key));
}

std::vector<TomlTable> TomlTable::tables(std::string_view key) const {
  if (!has(key)) return {};
  const std::string heading = fmt::format("[[{}]]", key);
  const toml::array* const list = node_->table->get_as<toml::array>(key);
  if (!list || !list->is_array_of_tables()) {
    fail(key, fmt::format("{} is not a list of sections", key), "Start each with " + heading);
  }
  std::vector<TomlTable> found;
  for (const toml::node& item : *list) found.push_back(node_->child(*item.as_table(), heading));
  return found;
}

std::string TomlTable::text(std::string_view key) const {
  require(key, fmt::format("{} = \"...\"", key));
  const auto* const value = node_->table->get_as<std::string>(key);
  if (!value) fail(key, fmt::format("{} is not text", key), "Put it in quotes");
  if (trimmed(value->get()).empty()) fail(key, fmt::format("{} is empty", key), "Fill it in");
  return value->get();
}

std::string TomlTable::text_or(std::string_view key, const std::string& otherwise) const {
  return has(key) ? text(key) : otherwise;
}

std::size_t TomlTable::choice(std::string_view key, const std::vector<std::string>& choices) const {
  require(key, fmt::format("{}, one of: {}", key, joined(choices)));
  const std::string value = text(key);
  const auto found = std::ranges::find(choices, value);
  if (found == choices.end()) {
    fail(key, fmt::format("{} cannot be {}", key, in_quotes(value)), suggestion(value, choices));
  }
  return static_cast<std::size_t>(found - choices.begin());
}

std::vector<std::size_t> TomlTable::choices(std::string_view key,
                                            const std::vector<std::string>& choices) const {
  if (!has(key)) return {};
  const toml::array* const list = node_->table->get_as<toml::array>(key);
  if (!list) fail(key, fmt::format("{} is not a list", key), R"(Write it as ["a", "b"])");
  std::vector<std::size_t> indices;
  for (const toml::node& item : *list) {
    const std::string value = item.value_or(std::string{});
    const auto found = std::ranges::find(choices, value);
    if (found == choices.end()) {
      fail(key, fmt::format("{} cannot hold {}", key, in_quotes(value)),
           suggestion(value, choices));
    }
    indices.push_back(static_cast<std::size_t>(found - choices.begin()));
  }
  return indices;
}

bool TomlTable::flag_or(std::string_view key, bool otherwise) const {
  if (!has(key)) return otherwise;
  const auto* const value = node_->table->get_as<bool>(key);
  if (!value) fail(key, fmt::format("{} is not true or false", key), "Write one, without quotes");
  return value->get();
}

double TomlTable::number(std::string_view key, double least, double most) const {
  const std::string wanted = fmt::format("a number from {} to {}", least, most);
  require(key, fmt::format("{}, {}", key, wanted));
  const toml::node& node = *node_->table->get(key);
  if (!node.is_number()) {
    fail(key, fmt::format("{} is not a number", key),
         "Write " + wanted + ", with no quotes or unit");
  }
  const double value = node.value_or(most + 1);
  if (!(value >= least && value <= most)) {
    fail(key, fmt::format("{} = {} is out of range", key, value), "Write " + wanted);
  }
  return value;
}

std::int32_t TomlTable::integer(std::string_view key, std::int32_t least, std::int32_t most) const {
  const double value = number(key, least, most);
  const auto whole = static_cast<std::int32_t>(value);
  if (whole != value) fail(key, fmt::format("{} = {} has a fraction", key, value), "Round it");
  return whole;
}

std::vector<double> TomlTable::numbers(std::string_view key, std::size_t count, double least,
                                       double most) const {
  const std::string wanted =
      fmt::format("a list of {} numbers from {} to {}, in brackets", count, least, most);
  require(key, fmt::format("{}, {}", key, wanted));
  const toml::array* const list = node_->table->get_as<toml::array>(key);
  if (!list || list->size() != count) {
    fail(key, fmt::format("{} is not a list of {} numbers", key, count), "Write " + wanted);
  }
  std::vector<double> values;
  for (const toml::node& item : *list) {
    const std::optional<double> value = item.value<double>();
    if (!(value >= least && value <= most)) {
      fail(key, fmt::format("item {} of {} is out of range", values.size() + 1, key),
           "Write " + wanted);
    }
    values.push_back(*value);
  }
  return values;
}

std::vector<double> TomlTable::rising_numbers(std::string_view key, std::size_t count, double least,
                                              double most) const {
  std::vector<double> values = numbers(key, count, least, most);
  if (std::ranges::adjacent_find(values, std::greater_equal{}) != values.end()) {
    fail(key, fmt::format("the numbers in {} do not rise", key),
         "Make each larger than the one before");
  }
  return values;
}

}  // namespace packwatch
