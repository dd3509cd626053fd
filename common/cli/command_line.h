#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace packwatch {

/// The arguments make no sense together. The program exits with status 2.
class UsageError : public std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

/// A program or one of its commands. A name without dashes is a positional argument.
class Command {
 public:
  explicit Command(CLI::App& app) : app_(&app) {}

  Command& required(const std::string& name, std::string& value, const std::string& help);
  /// An option that may be given more than once.
  Command& required(const std::string& name, std::vector<std::string>& values,
                    const std::string& help);
  /// For a std::string, a std::vector of them, or a std::optional<std::uint32_t>.
  template <class T>
  Command& option(const std::string& name, T& value, const std::string& form,
                  const std::string& help);
  Command& flag(const std::string& name, bool& value, const std::string& help);
  void runs(std::function<void()> action);

 private:
  CLI::App* app_;
};

/// CLI11, kept to one source file, with the exit statuses that all the programs share.
class CommandLine {
 public:
  CommandLine(const std::string& name, const std::string& summary, const std::string& version);
  ~CommandLine();

  /// For a program that has no commands.
  Command top() { return Command{*app_}; }
  Command command(const std::string& name, const std::string& summary);

  /// 0 when done, 1 when an input was refused or a check failed, 2 for wrong usage.
  int run(int argc, char** argv);

 private:
  std::unique_ptr<CLI::App> app_;
};

}  // namespace packwatch
