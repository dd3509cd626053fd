#include "common/text/data_files.h"
#include "tests/bench/bench.h"
#include "tests/support/boots.h"

namespace packwatch::bench {
namespace {

constexpr int boots_of_each = 100;

void run_boots() {
  for (const std::string& name : shipped_names("profiles")) {
    const Profile profile = load_profile(name);
    const sim::Image image = sim::Image::for_profile(profile);
    for (const auto& [kind, off_for] : {std::pair{"cold", test::cold}, {"warm", test::warm}}) {
      const test::Boots boots = test::boot_again_and_again(profile, &image, boots_of_each, off_for);
      at_least(boots_of_each, name + ": " + kind + " boots of the image that closed", boots.closed,
               "");
      at_most(0, "  trips", boots.trips, "");
    }
  }
}

const Group boots_group{"boots", run_boots};

}  // namespace
}  // namespace packwatch::bench
