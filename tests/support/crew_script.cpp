#include "tests/support/crew_script.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <sstream>

#include "common/config.h"
#include "common/text/input_error.h"
#include "common/text/strings.h"

namespace packwatch::test {
namespace {

struct VerbForm {
  std::string_view words;
  CrewAction::Verb verb;
  const char* object = nullptr;  ///< What must follow it, if anything may.
};

using Verb = CrewAction::Verb;
/// A verb that begins with another comes before it.
constexpr std::array verb_forms{VerbForm{"ack", Verb::ack},
                                VerbForm{"show", Verb::show},
                                VerbForm{"begin", Verb::begin},
                                VerbForm{"confirm", Verb::confirm, "a step"},
                                VerbForm{"driver", Verb::driver, "a name"},
                                VerbForm{"inspector", Verb::inspector, "a name"},
                                VerbForm{"inspect", Verb::inspect},
                                VerbForm{"bad", Verb::bad, "an item"},
                                VerbForm{"withdraw", Verb::withdraw, "an item"},
                                VerbForm{"link down", Verb::link_down},
                                VerbForm{"link up", Verb::link_up},
                                VerbForm{"loss", Verb::loss, "a percentage"},
                                VerbForm{"lag holds", Verb::lag_holds},
                                VerbForm{"lag ends", Verb::lag_ends},
                                VerbForm{"lag", Verb::lag},
                                VerbForm{"other car on", Verb::other_car_on},
                                VerbForm{"other car off", Verb::other_car_off},
                                VerbForm{"restart", Verb::restart}};

std::vector<std::string> words_in(const std::string& line) {
  std::vector<std::string> words;
  std::istringstream stream{line};
  for (std::string word; stream >> word && !word.starts_with('#');) words.push_back(word);
  return words;
}

CrewAction action_in(const std::vector<std::string>& words, const std::string& file,
                     std::size_t line) {
  const std::optional<double> seconds = parse_number(words[0]);
  if (!seconds || *seconds < 0 || *seconds > 1e9)
    throw InputError(file, line, in_quotes(words[0]) + " is not a time",
                     "Begin with the seconds, such as 12.5");

  const std::string rest = joined({words.begin() + 1, words.end()}, " ");
  std::vector<std::string> known;
  for (const VerbForm& form : verb_forms) {
    const std::string& verb = known.emplace_back(form.words);
    if (rest != verb && !rest.starts_with(verb + " ")) continue;
    const std::string object{trimmed(std::string_view{rest}.substr(verb.size()))};
    if (form.object && object.empty())
      throw InputError(file, line, verb + " needs " + form.object, "Write it after the verb");
    if (!form.object && !object.empty())
      throw InputError(file, line, verb + " takes nothing after it", "Remove " + in_quotes(object));
    if (form.verb == Verb::loss &&
        !Range<double>{0.0, 100.0}.contains(parse_number(object).value_or(-1)))
      throw InputError(file, line, in_quotes(object) + " is not a percentage", "Give 0 to 100");
    return {Millis::from_si(*seconds), form.verb, object};
  }
  throw InputError(file, line, in_quotes(rest) + " is nothing that a crew does",
                   "Use one of: " + joined(known));
}

}  // namespace

std::vector<CrewAction> parse_crew(const std::string& file, std::string_view text) {
  if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  std::vector<CrewAction> actions;
  std::istringstream lines{std::string{text}};
  const char line_end = text.find('\n') == std::string_view::npos ? '\r' : '\n';
  std::size_t number = 0;
  for (std::string line; std::getline(lines, line, line_end);) {
    ++number;
    const std::vector<std::string> words = words_in(line);
    if (!words.empty()) actions.push_back(action_in(words, file, number));
  }
  std::ranges::stable_sort(actions, {}, &CrewAction::time);
  return actions;
}

std::string line_of(const CrewAction& action) {
  return fmt::format("{} {}{}{}", action.time.si(),
                     std::ranges::find(verb_forms, action.verb, &VerbForm::verb)->words,
                     action.object.empty() ? "" : " ", action.object);
}

}  // namespace packwatch::test
