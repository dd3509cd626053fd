#include "common/text/csv_reader.h"

#include <algorithm>
#include <utility>

#include "common/text/input_error.h"
#include "common/text/strings.h"

namespace packwatch {
namespace {

/// A semicolon or tab that is on most of the first lines wins over commas, which may be decimal.
char guess_separator(std::string_view text) {
  const std::string_view candidates = ";\t";
  for (const char candidate : candidates) {
    int lines = 0;
    int with_candidate = 0;
    for (std::string_view rest = text; !rest.empty() && lines < 200;) {
      const std::string_view line = rest.substr(0, rest.find('\n'));
      rest.remove_prefix(std::min(rest.size(), line.size() + 1));
      if (trimmed(line).empty()) continue;
      ++lines;
      if (trimmed(line).find(candidate) != std::string_view::npos) ++with_candidate;
    }
    if (with_candidate * 2 > lines) return candidate;
  }
  return ',';
}

}  // namespace

CsvReader::CsvReader(std::string file, std::string text)
    : file_(std::move(file)), text_(std::move(text)), separator_(guess_separator(text_)) {
  // Excel's own way to name the separator.
  if (text_.starts_with("sep=") && text_.size() > 5 && text_[5] == '\n') {
    separator_ = text_[4];
    at_ = 6;
    line_ = 2;
  }
}

bool CsvReader::next(CsvRow& row) {
  while (at_ < text_.size()) {
    row.line = line_;
    row.fields.clear();
    const std::size_t start = at_;
    for (bool more = true; more;) {
      row.fields.push_back(read_field());
      more = at_ < text_.size() && text_[at_] == separator_;
      ++at_;
      if (row.fields.size() > most_columns)
        throw InputError(file_, row.line, "this row has more than 20,000 columns",
                         "Check that the file is CSV");
      if (at_ - start > longest_line)
        throw InputError(file_, row.line, "this row is longer than 1 MiB",
                         "Check that the file is CSV");
    }
    row.unfinished = at_ > text_.size();
    ++line_;
    if (!std::ranges::all_of(row.fields, &std::string::empty)) return true;
  }
  return false;
}

std::string CsvReader::read_field() {
  while (at_ < text_.size() && text_[at_] == ' ') ++at_;
  std::string field = at_ < text_.size() && text_[at_] == '"' ? read_quoted() : "";
  while (at_ < text_.size() && text_[at_] != separator_ && text_[at_] != '\n')
    field += text_[at_++];
  return std::string{trimmed(field)};
}

std::string CsvReader::read_quoted() {
  const std::size_t first_line = line_;
  const std::size_t opening = at_;
  std::string field;
  for (++at_; at_ < text_.size(); ++at_) {
    if (text_[at_] == '"') {
      ++at_;
      const char next = at_ < text_.size() ? text_[at_] : '\n';
      // Two stray quotes on different lines must not swallow the rows between them.
      if (line_ != first_line && next != '"' && next != separator_ && next != '\n' && next != ' ') {
        at_ = opening;
        line_ = first_line;
        return "";
      }
      if (next != '"') return field;
    }
    if (text_[at_] == '\n') ++line_;
    field += text_[at_];
  }
  if (line_ == first_line) return "?" + field;  // The file was cut here, so this is no number.
  throw InputError(file_, first_line, "a quote opens here and never closes",
                   "Close it, or remove it");
}

std::optional<double> CsvReader::number(std::string_view field) const {
  std::string plain{field};
  if (plain.starts_with("\u2212")) plain.replace(0, 3, "-");
  // Inside a comma-separated file, a quoted "1,234" may as well be a thousand: never guess.
  if (separator_ != ',' || decimal_comma_) std::ranges::replace(plain, ',', '.');
  return parse_number(plain);
}

std::string column_key(std::string_view header) {
  std::string key;
  for (const char c : lower_case(trimmed(header))) {
    if (c != ' ' && c != '-' && c != '_') {
      key += c;
    } else if (!key.ends_with('_')) {
      key += '_';
    }
  }
  return key;
}

}  // namespace packwatch
