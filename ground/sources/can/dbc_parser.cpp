#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "common/text/csv_reader.h"
#include "common/text/input_error.h"
#include "common/text/strings.h"
#include "ground/sources/can/dbc.h"
#include "ground/sources/can/dbc_statement.h"

namespace packwatch::ground {
namespace {

constexpr std::uint32_t extended_mark = 1U << 31;
/// Vector's tools park signals that belong to no message under this identifier.
constexpr std::uint32_t parking_id = 0xC0000000;
constexpr std::size_t most_warnings = 100;
constexpr std::size_t most_signals_in_a_message = 10'000;

bool starts_a_statement(std::string_view line) {
  const std::string_view word = DbcStatement{line}.word();
  const auto plain = [](char c) { return c == '_' || (c >= 'A' && c <= 'Z'); };
  return word == "VERSION" || (word.size() > 2 && std::ranges::all_of(word, plain) &&
                               (word.ends_with('_') || word.starts_with("BA_")));
}

/// Such as "BO 257 Pack: 8 Bms". Its signals must not join the message before.
bool is_mistyped_definition(std::string_view text) {
  const std::string_view line = trimmed(text.substr(0, text.find('\n')));
  const std::string start = lower_case(line.substr(0, 2));
  return (start == "bo" || start == "sg") && line.find(':') != std::string_view::npos &&
         !starts_a_statement(line);
}

/// Whether the line opens or closes a quote, on balance.
bool toggles_quote(std::string_view line) {
  bool open = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (line[i] == '"' && (i == 0 || line[i - 1] != '\\')) open = !open;
  }
  return open;
}

class DbcParser {
 public:
  explicit DbcParser(const std::string& file) : file_(file) {}

  DbcFile parse(std::string_view text) {
    std::size_t start = 0;
    std::size_t number = 0;
    bool in_quote = false;
    for (std::size_t at = 0; at < text.size();) {
      const std::string_view line = text.substr(at, text.find('\n', at) - at);
      if (++number; line.size() > longest_line)
        throw InputError(file_, number, "this line is longer than 1 MiB",
                         "Check that the file is a DBC");
      // A comment can run over lines. One that is never closed must not swallow the rest.
      const bool surely_new = line.starts_with("BO_ ") || line.starts_with("CM_ ") ||
                              line.starts_with("BA_") || line.starts_with("VAL_ ") ||
                              line.starts_with("SIG_VALTYPE_ ") || line.starts_with("SG_MUL_VAL_ ");
      if ((!in_quote || surely_new) && (starts_a_statement(line) || is_mistyped_definition(line))) {
        read(text.substr(start, at - start));
        start = at;
        line_ = number;
        in_quote = false;
      }
      if (toggles_quote(line) && DbcStatement{text.substr(start)}.word() != "SG_")
        in_quote = !in_quote;
      at += line.size() + 1;
    }
    read(text.substr(start));
    if (!recognised_)
      throw InputError(file_, 0, "is not a DBC file",
                       "Name the file that describes the bus's messages");
    return finish();
  }

 private:
  void warn(const std::string& words) {
    if (result_.warnings.size() < most_warnings)
      result_.warnings.push_back(fmt::format("{}:{}: {}.", file_, line_, words));
  }

  void read(std::string_view text) {
    using Part = void (DbcParser::*)(DbcStatement&);
    static const std::map<std::string_view, Part> parts{
        {"BO_", &DbcParser::read_message},        {"SG_", &DbcParser::read_signal},
        {"VAL_", &DbcParser::read_labels},        {"SIG_VALTYPE_", &DbcParser::read_type},
        {"SG_MUL_VAL_", &DbcParser::read_cases},  {"BA_", &DbcParser::read_attribute},
        {"BA_DEF_", &DbcParser::read_definition}, {"BA_DEF_DEF_", &DbcParser::read_default},
        {"VAL_TABLE_", &DbcParser::read_table}};
    DbcStatement statement{text};
    const std::string_view keyword = statement.word();
    recognised_ = recognised_ || keyword == "VERSION" || keyword == "NS_" || keyword == "BU_" ||
                  keyword == "BO_";
    if (is_mistyped_definition(text)) {
      if (lower_case(keyword).starts_with('b')) current_.reset();
      return warn("this should start with BO_ or SG_ and a space, so it is left out");
    }
    const auto part = parts.find(keyword);
    if (part == parts.end() || statement.peek() == '\0') return;  // NS_ lists the keywords, alone.
    try {
      (this->*part->second)(statement);
    } catch (const DbcFlaw& flaw) {
      warn(fmt::format("{}, so this {} is left out", flaw.what(),
                       keyword == "BO_" ? "message" : "line"));
    }
  }

  void read_message(DbcStatement& statement) {
    current_.reset();
    const auto id = statement.number<std::uint32_t>("the identifier");
    DbcMessage message{.id = id & ~extended_mark, .name = std::string{statement.word()}};
    message.extended = id > 0x7FF;
    statement.expect(':');
    message.length = statement.number<std::size_t>("the length");
    if (id == parking_id || message.name == "VECTOR__INDEPENDENT_SIG_MSG") return;
    if (message.id >= 1U << 29) throw DbcFlaw("the identifier has more than 29 bits");
    if (!by_id_.try_emplace(id, result_.messages.size()).second)
      throw DbcFlaw("an earlier message has the same identifier");
    if (message.extended && id < extended_mark)
      warn(in_quotes(message.name) + " is not marked as 29-bit, but is taken to be");
    current_ = result_.messages.size();
    message_lines_.push_back(line_);
    result_.messages.push_back(std::move(message));
  }

  void read_signal(DbcStatement& statement) {
    if (!current_) return;
    DbcMessage& message = result_.messages[*current_];
    if (++signal_count_ > most_dbc_signals || message.parts.size() >= most_signals_in_a_message)
      throw InputError(file_, line_, "there are more than 200,000 signals, or 10,000 in a message",
                       "Keep only the messages that you need");
    DbcSignal signal{.name = std::string{statement.word()}};
    DbcStatement role{statement.word()};
    if (role.take('m') && role.peek() != '\0') {
      const auto value = role.number<std::uint64_t>("the multiplexer's value");
      signal.cases = {{value, value}};
    }
    signal.is_switch = role.take('M');
    statement.expect(':');
    signal.start = statement.number<std::size_t>("the start bit");
    statement.expect('|');
    signal.length = statement.number<std::size_t>("the length");
    statement.expect('@');
    signal.big_endian = statement.take('0');
    if (!signal.big_endian) statement.expect('1');
    if (statement.take('-')) signal.type = DbcSignal::Type::signed_integer;
    statement.skip_past('(');
    signal.scale = statement.number<double>("the factor");
    statement.expect(',');
    signal.offset = statement.number<double>("the offset");
    statement.expect(')');
    if (statement.take('[')) statement.skip_past(']');
    if (statement.peek() == '"') signal.unit = statement.quoted();
    if (signal.length < 1 || signal.length > 64 || signal.start >= 8 * BusFrame{}.data.size())
      throw DbcFlaw("no frame has such bits");
    if (signal.bytes_needed() > message.length)
      warn(in_quotes(signal.name) + " reaches past the end of its message");
    message.parts.push_back(std::move(signal));
  }

  /// Null for one that was left out, which has had its warning.
  DbcMessage* message_in(DbcStatement& statement) {
    const auto known = by_id_.find(statement.number<std::uint32_t>("the identifier"));
    return known == by_id_.end() ? nullptr : &result_.messages[known->second];
  }

  static DbcSignal* signal_in(DbcMessage* message, DbcStatement& statement) {
    if (!message) return nullptr;
    const auto signal = std::ranges::find(message->parts, statement.word(), &DbcSignal::name);
    return signal == message->parts.end() ? nullptr : &*signal;
  }

  static std::map<std::int64_t, std::string> labels_in(DbcStatement& statement) {
    std::map<std::int64_t, std::string> labels;
    while (statement.peek() != ';' && statement.peek() != '\0') {
      const double value = std::clamp(statement.number<double>("a value"), -9e18, 9e18);
      labels[static_cast<std::int64_t>(value)] = statement.quoted();
    }
    return labels;
  }

  void read_table(DbcStatement& statement) {
    const std::string name{statement.word()};
    tables_[name] = labels_in(statement);
  }

  void read_labels(DbcStatement& statement) {
    if (std::isdigit(static_cast<unsigned char>(statement.peek())) == 0)
      return;  // Of an environment variable.
    DbcSignal* const signal = signal_in(message_in(statement), statement);
    if (!signal) return;
    const auto table = tables_.find(std::string{DbcStatement{statement}.word()});
    signal->labels = table == tables_.end() ? labels_in(statement) : table->second;
  }

  void read_type(DbcStatement& statement) {
    DbcMessage* const message = message_in(statement);
    if (!message) return;
    DbcSignal* const signal = signal_in(message, statement);
    if (!signal) throw DbcFlaw("the message has no such signal");
    statement.take(':');
    if (statement.number<int>("the type") == 0) return;
    if (signal->length != 32 && signal->length != 64) throw DbcFlaw("a float has 32 or 64 bits");
    signal->type = signal->length == 32 ? DbcSignal::Type::float32 : DbcSignal::Type::float64;
  }

  void read_cases(DbcStatement& statement) {
    DbcMessage* const message = message_in(statement);
    DbcSignal* const signal = signal_in(message, statement);
    if (!signal) return;
    const DbcSignal* const outer = signal_in(message, statement);
    if (!outer) throw DbcFlaw("the message has no such multiplexer");
    if (!signal->switched_by) signal->cases.clear();
    signal->switched_by = static_cast<std::size_t>(outer - message->parts.data());
    do {
      const auto low = statement.number<std::uint64_t>("a value");
      statement.expect('-');
      signal->cases.push_back({low, statement.number<std::uint64_t>("a value")});
    } while (statement.take(','));
  }

  void read_definition(DbcStatement& statement) {
    if (statement.word() != "BO_" || statement.quoted() != "VFrameFormat" ||
        statement.word() != "ENUM")
      return;
    frame_formats_.clear();
    do frame_formats_.push_back(statement.quoted());
    while (statement.take(','));
  }

  void read_default(DbcStatement& statement) {
    const std::string name = statement.quoted();
    if (name != "VFrameFormat" && name != "ProtocolType") return;
    if (statement.peek() == '"' && statement.quoted().starts_with("J1939")) j1939_ = true;
  }

  void read_attribute(DbcStatement& statement) {
    const std::string name = statement.quoted();
    if (name == "ProtocolType") j1939_ = statement.quoted() == "J1939";
    if (name != "VFrameFormat" && name != "SystemMessageLongSymbol" &&
        name != "SystemSignalLongSymbol")
      return;
    statement.word();
    DbcMessage* const message = message_in(statement);
    if (!message) return;
    if (name == "VFrameFormat") {
      const auto format = statement.number<std::size_t>("the frame format");
      if (format < frame_formats_.size())
        own_format_[message->id] = frame_formats_[format] == "J1939PG";
    } else if (name == "SystemMessageLongSymbol") {
      message->name = statement.quoted();
    } else if (const DbcSignal* const signal = signal_in(message, statement)) {
      // Later lines still go by the short name.
      long_names_[{message - result_.messages.data(), signal - message->parts.data()}] =
          statement.quoted();
    }
  }

  DbcFile finish() {
    for (auto& [place, name] : long_names_)
      (result_.messages.begin() + place.first)->parts.begin()[place.second].name = std::move(name);
    for (DbcMessage& message : result_.messages) {
      message.j1939 = message.extended && own_format_.try_emplace(message.id, j1939_).first->second;
      const auto top = std::ranges::find_if(message.parts, [](const DbcSignal& each) {
        return each.is_switch && each.cases.empty();
      });
      for (DbcSignal& signal : message.parts) {
        if (signal.cases.empty() || signal.switched_by) continue;
        line_ = message_lines_[static_cast<std::size_t>(&message - result_.messages.data())];
        if (top == message.parts.end()) warn("no multiplexer selects " + in_quotes(signal.name));
        // With no switch to select it, it is its own, and so is never present.
        signal.switched_by = static_cast<std::size_t>(
            (top == message.parts.end() ? &signal : &*top) - message.parts.data());
      }
    }
    return std::move(result_);
  }

  const std::string& file_;
  std::size_t line_ = 1;
  bool recognised_ = false;
  DbcFile result_;
  std::optional<std::size_t> current_;
  std::vector<std::size_t> message_lines_;
  std::size_t signal_count_ = 0;
  std::map<std::uint32_t, std::size_t> by_id_;
  std::map<std::string, std::map<std::int64_t, std::string>> tables_;
  std::map<std::pair<std::ptrdiff_t, std::ptrdiff_t>, std::string> long_names_;
  std::vector<std::string> frame_formats_;
  std::map<std::uint32_t, bool> own_format_;  ///< Whether it is J1939, by identifier.
  bool j1939_ = false;
};

}  // namespace

DbcFile parse_dbc(const std::string& file, std::string_view text) {
  return DbcParser{file}.parse(text);
}

}  // namespace packwatch::ground
