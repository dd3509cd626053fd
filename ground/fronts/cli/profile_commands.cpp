#include "ground/fronts/cli/profile_commands.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/inspection/checker.h"
#include "common/inspection/retest.h"
#include "common/records/moment.h"
#include "common/text/input_error.h"
#include "common/text/output_file.h"
#include "common/text/strings.h"
#include "ground/checklists/people.h"
#include "ground/rules/inspection/inspection_day.h"
#include "ground/rules/seals/seals.h"

namespace packwatch::ground {
namespace {

struct ProfileArguments {
  std::string profile;
  std::string other;
  std::string person;
  std::string log;
  std::string output;
};

void check_command(const ProfileArguments& given) {
  const CheckReport report = check_profile(given.profile);
  for (const CheckFinding& finding : report.findings) fmt::print("{}\n", report.text(finding));
  std::fflush(stdout);
  if (report.errors() > 0) throw std::runtime_error(report.verdict());
  fmt::print(stderr, "{} Digest {:016x}.\n", report.verdict(), digest(report.profile.config));
}

void compare_command(const ProfileArguments& given) {
  const Profile before = load_profile(given.profile);
  const Profile after = load_profile(given.other);
  const std::vector<Retest> tests = tests_to_repeat(before, after);
  for (const Retest& each : tests)
    fmt::print("{:<33} {}: {}\n", each.test, each.title, each.because);
  std::fflush(stdout);
  const std::uint64_t old_digest = digest(before.config);
  const std::uint64_t new_digest = digest(after.config);
  fmt::print(stderr, "{} to repeat. The digest {}.\n", counted(std::ssize(tests), "test"),
             old_digest == new_digest
                 ? "is the same"
                 : fmt::format("changes from {:016x} to {:016x}", old_digest, new_digest));
}

void seal_command(const ProfileArguments& given) {
  if (!is_a_name(given.person)) throw UsageError("--by needs a name.");
  const CheckReport report = check_profile(given.profile);
  if (report.errors() > 0)
    throw std::runtime_error(report.verdict() + " Run `check`, and correct it before you seal it.");
  const Profile& profile = report.profile;
  Seals{Seals::usual_path()}.add({profile.name(), profile.config.car_id, digest(profile.config),
                                  given.person, wall_text(moment_now().wall, "%F %R")});
  fmt::print(stderr, "Sealed {} at {:016x}, in {}. Copy that file to the team's other laptops.\n",
             profile.name(), digest(profile.config), Seals::usual_path());
}

void forms_command(const ProfileArguments& given) {
  const db::Reader log{given.log, db::Reader::IfDamaged::read_the_rest};
  const std::vector<InspectionRecord> records = log.inspections();
  if (!log.damage().empty()) fmt::print(stderr, "{}\n", log.damage());
  if (records.empty())
    throw InputError(given.log, 0, "holds no inspection",
                     "Record one in the station's Inspect tab");
  const std::optional<Profile> profile =
      given.profile.empty()
          ? profile_of(log.description_at(records.back().time).value_or(Description{}))
          : load_profile(given.profile);
  if (!profile ||
      std::ranges::count(records, digest(profile->config), &InspectionRecord::digest) == 0) {
    throw InputError(
        given.log, 0,
        fmt::format("the car was inspected with the digest {:016x}", records.back().digest),
        "Give the profile that has it, with --profile");
  }
  OutputFile file{given.output};
  file.write(inspection_forms(*profile, inspection_results(*profile, records, given.log)));
  file.commit();
  fmt::print(stderr, "The ratings are those of {}.\n", profile->file);
}

}  // namespace

void add_profile_commands(CommandLine& line) {
  const auto given = std::make_shared<ProfileArguments>();
  const char* const help = "A shipped profile's name, or the path of a TOML file";
  line.command("check", "Hold a profile against its cells' ratings and its rule set")
      .required("PROFILE", given->profile, help)
      .runs([given] { check_command(*given); });
  line.command("compare", "List the tests that a change of profile makes a team repeat")
      .required("OLD", given->profile, help)
      .required("NEW", given->other, help)
      .runs([given] { compare_command(*given); });
  line.command("seal",
               "Record a profile's digest as inspected; the station then warns of any other")
      .required("PROFILE", given->profile, help)
      .required("--by", given->person, "Who seals it")
      .runs([given] { seal_command(*given); });
  line.command("forms", "Write the inspection forms, from what the station recorded")
      .required("LOG", given->log, "A log")
      .option("--profile", given->profile, "PROFILE",
              "By default, the known one with the car's name and digest")
      .required("--output", given->output, "FILE.pdf")
      .runs([given] { forms_command(*given); });
}

}  // namespace packwatch::ground
