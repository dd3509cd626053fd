#include "common/cli/command_line.h"

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include <utility>

#include "common/text/link_address.h"

namespace packwatch {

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
