#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <ctime>
#include <filesystem>
#include <thread>

#include "common/cli/command_line.h"
#include "common/text/output_file.h"
#include "common/text/text_file.h"
#include "tests/station_judge/campaign.h"
#include "tests/station_judge/transcript.h"

namespace packwatch::station_judge {
namespace {

struct Options {
  std::string profile;
  std::optional<std::uint32_t> stories;
  std::optional<std::uint32_t> seed;
  std::optional<std::uint32_t> jobs;
  std::optional<std::uint32_t> replay;
  std::string trace;
  std::string crew;
  std::string output;
};

void save(const std::filesystem::path& path, std::string_view text) {
  std::filesystem::create_directories(path.parent_path());
  OutputFile file{path};
  file.write(text);
  file.commit();
}

void save_shrunk(const Story& failed, std::string kind, const std::filesystem::path& output) {
  const Story story = shrink(failed, [&](const Tape& tape, const Script& script) {
    return try_story(tape, script).failures.contains(kind);
  });
  const Tape tape = story.tape();
  const Evidence evidence = gather_evidence(tape, story.ground);
  std::ranges::replace_if(
      kind, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '-');
  const std::filesystem::path folder = output / (story.profile->name() + "-" + kind);
  save(folder / "trace.csv", story.car.csv());
  save(folder / "crew.txt", story.crew_text());
  save(folder / "transcript.txt", transcript_of(tape, evidence, judge_evidence(tape, evidence)));
  fmt::print("Shrunk into {}\n", folder.string());
  std::fflush(stdout);
}

void judge_stories(const std::vector<Profile>& profiles, const Options& options) {
  const std::uint32_t stories = options.stories.value_or(1000);
  const std::uint32_t jobs =
      options.jobs.value_or(std::max(1U, std::thread::hardware_concurrency()));
  if (stories == 0 || jobs == 0 || jobs > 1024)
    throw UsageError("Give at least 1 for --stories, and 1 to 1024 for --jobs.");
  const Tally tally = try_stories(profiles, options.seed.value_or(0), stories, jobs);
  fmt::print("{} stories, each of {:.1f} simulated seconds and {:.1f} ms of processor time.\n",
             stories, tally.simulated.si() / stories,
             1e3 * static_cast<double>(std::clock()) / CLOCKS_PER_SEC / stories);
  fmt::print("{:.0f} alarms in a story-hour, of which {:.2f} are needless.\n",
             static_cast<double>(tally.alarms) * 3600 / tally.simulated.si(),
             tally.needless_per_hour());
  for (const auto& [shape, seeds] : tally.needless)
    fmt::print("{:7} needless, first with seed {}: {}\n", seeds.size(), *seeds.begin(), shape);
  for (const auto& [kind, seeds] : tally.kinds)
    fmt::print("{:7} FAILED, first with seed {}: {}\n", seeds.size(), *seeds.begin(), kind);
  std::fflush(stdout);
  if (tally.kinds.empty()) return fmt::print("Nothing failed.\n");

  for (const auto& [kind, seeds] : tally.kinds) {
    if (!options.output.empty())
      save_shrunk(tell_story(profiles, *seeds.begin()), kind, options.output);
  }
  throw std::runtime_error(
      fmt::format("{} of {} stories failed. --replay SEED shows one, and --output DIR shrinks one "
                  "of each kind.",
                  tally.failed_stories, stories));
}

Verdict print_transcript(const Tape& tape, const Script& script) {
  const Evidence evidence = gather_evidence(tape, script);
  Verdict verdict = judge_evidence(tape, evidence);
  fmt::print("{}", transcript_of(tape, evidence, verdict));
  std::fflush(stdout);
  return verdict;
}

Verdict replay_seed(const std::vector<Profile>& profiles, const Options& options) {
  const Story story = tell_story(profiles, *options.replay);
  fmt::print("Seed {}, on {}\n", *options.replay, story.profile->name());
  Verdict verdict = print_transcript(story.tape(), story.ground);
  for (const auto& [kind, time] : verdict.failures) {
    if (!options.output.empty()) save_shrunk(story, kind, options.output);
  }
  return verdict;
}

Verdict replay_files(const Profile& profile, const Options& options) {
  const std::string crew = options.crew.empty() ? "" : read_text_file(options.crew);
  return print_transcript({profile, options.trace, read_text_file(options.trace)},
                          test::parse_crew(options.crew, crew));
}

void run(const Options& options) {
  if (!options.trace.empty() && (options.profile.empty() || options.replay))
    throw UsageError("--trace needs a PROFILE, and no --replay.");
  if (!options.crew.empty() && options.trace.empty()) throw UsageError("--crew needs --trace.");
  const std::vector<Profile> profiles =
      options.profile.empty() ? usual_cars() : std::vector{load_profile(options.profile)};
  keep_logs_in_memory();

  if (!options.replay && options.trace.empty()) return judge_stories(profiles, options);
  const Verdict verdict =
      options.replay ? replay_seed(profiles, options) : replay_files(profiles[0], options);
  if (!verdict.failures.empty()) throw std::runtime_error("The story failed.");
  fmt::print("Nothing failed.\n");
}

}  // namespace
}  // namespace packwatch::station_judge

int main(int argc, char** argv) {
  packwatch::station_judge::Options options;
  packwatch::CommandLine line{"packwatch-station-judge",
                              "Judges the station on random stories of a car, a link and a crew",
                              PACKWATCH_VERSION};
  line.top()
      .option("profile", options.profile, "PROFILE",
              "A name or a path; by default, the four shipped lithium cars")
      .option("--stories", options.stories, "N", "How many in all; 1000 by default")
      .option("--seed", options.seed, "N", "Seeds count up from this; 0 by default")
      .option("--jobs", options.jobs, "N", "Stories at a time; by default, one for each core")
      .option("--output", options.output, "DIR", "Shrink a story of each kind of failure into here")
      .option("--replay", options.replay, "SEED", "Print the transcript of this story alone")
      .option("--trace", options.trace, "FILE", "Print the transcript of this trace")
      .option("--crew", options.crew, "FILE", "The crew's script for --trace")
      .runs([&] { packwatch::station_judge::run(options); });
  return line.run(argc, argv);
}
