#include "common/cli/command_line.h"

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include <utility>

#include "common/text/link_address.h"

namespace packwatch {

namespace {

std::string roff(std::string_view text) {
  std::string escaped;
  for (const char c : text) escaped += c == '-' ? std::string{"\\-"} : std::string{c};
  return escaped;
}

std::string roff_options(const CLI::App& command) {
  std::string text;
  for (const CLI::Option* option : command.get_options()) {
    if (option == command.get_help_ptr()) continue;
    const std::string form = option->get_type_name() == "TEXT" ? "VALUE" : option->get_type_name();
    text +=
        fmt::format(".TP\n\\fB{}\\fR {}\n{}{}.\n", roff(option->get_name()),
                    option->get_positional() ? "" : roff(form),
                    option->get_required() ? "Required. " : "", roff(option->get_description()));
  }
  return text;
}

/// From the same words as --help, so that the two never differ.
std::string manual_page(const CLI::App& program, const std::string& version) {
  const std::vector<const CLI::App*> commands = program.get_subcommands(nullptr);
  std::string text = fmt::format(
      ".TH {0} 1 \"\" \"Packwatch {1}\"\n.SH NAME\n{0} \\- {2}\n.SH SYNOPSIS\n.B "
      "{0}\n{3}[OPTIONS]\n.SH OPTIONS\n{4}",
      roff(program.get_name()), version, program.get_description(),
      commands.empty() ? "" : "COMMAND ", roff_options(program));
  if (!commands.empty()) text += ".SH COMMANDS\n";
  for (const CLI::App* command : commands)
    text += fmt::format(".SS {}\n{}.\n{}", command->get_name(), roff(command->get_description()),
                        roff_options(*command));
  return text +
         ".SH EXIT STATUS\n0 when done, 1 when a check failed or an input was refused, 2 for wrong "
         "usage.\n"
         ".SH SEE ALSO\nThe manual, in /usr/share/doc/packwatch.\n";
}

}  // namespace

Command& Command::required(const std::string& name, std::string& value, const std::string& help) {
  app_->add_option(name, value, help)->required();
  return *this;
}

Command& Command::required(const std::string& name, std::vector<std::string>& values,
                           const std::string& help) {
  app_->add_option(name, values, help)->required()->allow_extra_args(!name.starts_with('-'));
  return *this;
}

template <class T>
Command& Command::option(const std::string& name, T& value, const std::string& form,
                         const std::string& help) {
  app_->add_option(name, value, help)->type_name(form)->allow_extra_args(false);
  return *this;
}

using Text = const std::string&;
template Command& Command::option(Text, std::string&, Text, Text);
template Command& Command::option(Text, std::vector<std::string>&, Text, Text);
template Command& Command::option(Text, std::optional<std::uint32_t>&, Text, Text);

Command& Command::flag(const std::string& name, bool& value, const std::string& help) {
  app_->add_flag(name, value, help);
  return *this;
}

void Command::runs(std::function<void()> action) { app_->callback(std::move(action)); }

CommandLine::CommandLine(const std::string& name, const std::string& summary,
                         const std::string& version)
    : app_(std::make_unique<CLI::App>(summary, name)) {
  app_->set_version_flag("--version", name + " " + version);
  const auto print_manual = [this, version] {
    fmt::print("{}", manual_page(*app_, version));
    throw CLI::Success{};
  };
  app_->add_flag_callback("--manual", print_manual, "Print the manual page, as roff")
      ->trigger_on_parse();
}

CommandLine::~CommandLine() = default;

Command CommandLine::command(const std::string& name, const std::string& summary) {
  app_->require_subcommand(1);
  return Command{*app_->add_subcommand(name, summary)};
}

int CommandLine::run(int argc, char** argv) {
  const auto report = [](const std::exception& error, int status) {
    fmt::print(stderr, "{}\n", error.what());
    return status;
  };
  try {
    app_->parse(argc, argv);
    return 0;
  } catch (const CLI::ParseError& error) {
    return app_->exit(error) == 0 ? 0 : 2;
  } catch (const UsageError& error) {
    return report(error, 2);
  } catch (const BadLinkAddress& error) {
    return report(error, 2);
  } catch (const std::exception& error) {
    return report(error, 1);
  }
}

}  // namespace packwatch
