#include "ground/station/station.h"
#include "tests/bench/bench.h"
#include "tests/support/scratch.h"
#include "tests/support/traffic.h"

namespace packwatch::bench {
namespace {

void run_telemetry() {
  const test::Traffic day = test::traffic_of("solar", "race_day");
  const Layout layout{28, 56, 12};
  at_most(100, "solar race day: a snapshot on the radio, framed", day.bytes_per_snapshot, "B");
  figure("  baseline: its channels alone, as floats", 4.0 * (layout.cells + layout.sensors), "B");
  at_most(2500, "busiest second of the day", static_cast<double>(day.busiest_second), "B");
  at_most(2500, "busiest second around a trip",
          static_cast<double>(test::traffic_of("solar", "demo").busiest_second), "B");

  const double recording = seconds_for([&] {
    const test::Scratch scratch;
    ground::Station station{{scratch.path("run.db")}};
    station.start_links({"file"}, true);
    for (Bytes rest = day.bytes; !rest.empty();) {
      const std::size_t count = std::min<std::size_t>(rest.size(), 65536);
      station.receive(rest.first(count), {});
      rest = rest.subspan(count);
    }
    station.finish();
  });
  figure("decoding and logging the day's capture", recording, "s");
  const std::string bytes{day.bytes.begin(), day.bytes.end()};
  figure("  baseline: copying its bytes to a file",
         seconds_for([&] { test::Scratch{}.write("copy", bytes); }), "s");
}

const Group telemetry_group{"telemetry", run_telemetry};

}  // namespace
}  // namespace packwatch::bench
