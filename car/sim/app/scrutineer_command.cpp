#include "car/sim/app/scrutineer_command.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

#include "car/sim/emulator/image.h"
#include "car/sim/scrutineer/scrutineer.h"
#include "common/cli/command_line.h"
#include "common/inspection/checker.h"
#include "common/inspection/forms.h"
#include "common/text/output_file.h"
#include "common/text/strings.h"

namespace packwatch::sim {
namespace {

Miscalibration parse_miscalibration(const std::string& text, Layout layout) {
  const std::string name = lower_case(text.substr(0, text.find('=')));
  std::string amount = text.substr(std::min(name.size() + 1, text.size()));
  const bool relative = amount.ends_with('%');
  const std::optional<double> error = parse_number(amount.substr(0, amount.find('%')));
  Miscalibration wrong{Place::current_sensor};
  if (name != "current")
    wrong = {name.starts_with("cell_") ? Place::cell : Place::sensor,
             parse_integer(name.substr(name.find('_') + 1)).value_or(0)};
  const bool known = name == "current" || name.starts_with("cell_") || name.starts_with("temp_");
  if (!error || !known || wrong.channel < 1 ||
      wrong.channel > (wrong.place == Place::cell ? layout.cells : layout.sensors))
    throw UsageError("--miscalibrate cannot be " + in_quotes(text) +
                     ". Name a channel of this car, as in cell_7=-0.05, temp_2=-8 or current=-5%.");
  (relative ? wrong.gain : wrong.offset) += relative ? *error / 100 : *error;
  return wrong;
}

std::string result_json(const Profile& profile, const TestResult& result) {
  using Json = nlohmann::ordered_json;
  const auto or_null = [](std::optional<double> value) {
    return value ? Json(*value) : Json(nullptr);
  };
  const std::optional<TripTest>& test = result.test;
  return Json{
      {"test", result.name},
      {"battery", test && is_supplemental(test->fault) ? "supplemental" : "main"},
      {"level", test ? level_of(profile, *test) : "string"},
      {"rated", or_null(test && !test->second_tier ? rating_of(profile, *test) : std::nullopt)},
      {"set_point", or_null(test ? std::optional{test->set_point} : std::nullopt)},
      {"measured", or_null(result.measured)},
      {"delay_s", or_null(result.delay_s)},
      {"verdict", name_of(result.verdict)},
      {"channel", result.channel},
      {"channels", result.channels},
      {"note", result.note},
      {"simulated", true}}
      .dump();
}

std::string result_line(const Profile& profile, const TestResult& result) {
  std::string words;
  if (result.test && result.measured) {
    const std::optional<double> rating = rating_of(profile, *result.test);
    words = fmt::format("{} (set {}{}) ", result.test->text(*result.measured),
                        result.test->text(result.test->set_point),
                        rating ? ", rated " + result.test->text(*rating) : "");
  }
  if (result.delay_s) words += fmt::format("in {:g} s. ", *result.delay_s);
  return fmt::format("{:<5} {:<45} {}", name_of(result.verdict), result.title,
                     trimmed(words + result.note));
}

}  // namespace

void run_scrutineer(const ScrutineerOptions& options) {
  const Profile profile = load_profile(options.profile);
  Defects defects{.welded = options.welded};
  for (const std::string& text : options.miscalibrations)
    defects.sensors.push_back(parse_miscalibration(text, profile.config.layout));
  std::optional<OutputFile> forms;
  if (!options.output.empty()) forms.emplace(options.output);
  std::optional<Image> image;
  if (options.emulate) image = Image::for_profile(profile);

  Inspection inspection{true, fmt::format("A rehearsal on {}, and no test of the real car. "
                                          "A delay seen is the set delay, or less, and then the "
                                          "time that the contactors take to open.",
                                          image ? "the firmware image in an emulator"
                                                : "the host build of the firmware")};
  if (options.welded) inspection.source += " A contactor was welded on purpose.";
  if (!defects.sensors.empty())
    inspection.source += " Miscalibrated on purpose: " + joined(options.miscalibrations) + ".";
  const CheckReport checked = check_profile(options.profile);
  if (checked.errors() > 0) inspection.source += " THE PROFILE FAILS ITS CHECK.";
  Rig rig{profile, image ? &*image : nullptr, defects};
  scrutineer(rig, [&](const TestResult& result) {
    fmt::print("{}\n", options.json ? result_json(profile, result) : result_line(profile, result));
    std::fflush(stdout);
    inspection.results.push_back(result);
  });
  if (forms) {
    forms->write(inspection_forms(profile, inspection));
    forms->commit();
  }
  for (const CheckFinding& finding : checked.findings) {
    if (finding.error) fmt::print(stderr, "{}\n", checked.text(finding));
  }
  const auto failures = std::ranges::count(inspection.results, Verdict::fail, &TestResult::verdict);
  if (failures > 0)
    throw std::runtime_error(fmt::format("{} FAILS {} of {} tests, in simulation.", profile.name(),
                                         failures, inspection.results.size()));
  if (checked.errors() > 0) throw std::runtime_error(checked.verdict());
  fmt::print(stderr, "{} passes, in simulation. Digest {:016x}.\n", profile.name(),
             digest(profile.config));
}

}  // namespace packwatch::sim
