#include "ground/review/csv_export.h"

#include <fmt/core.h>
#include <fmt/format.h>
#include <fnmatch.h>

#include <map>

#include "common/text/input_error.h"
#include "common/text/names.h"
#include "common/text/strings.h"
#include "ground/series/channel.h"
#include "ground/series/day_clock.h"

namespace packwatch::ground {
namespace {

/// Signals are merged with the snapshots this much at a time.
constexpr Millis merged_at_a_time = 300_s;

struct CsvInstant {
  const Snapshot& snapshot;
  Summary ends;
};

struct CsvColumn {
  std::string name;
  std::function<std::string(const CsvInstant&)> field;  ///< Empty for a signal.
  bool usual = true;
  std::int64_t signal = 0;
};

template <class Q>
std::string field_of(Reading<Q> reading) {
  return reading.valid() ? exact_number(reading.value()) : "";
}

template <class Q>
std::string field_of(const std::optional<Located<Q>>& extreme) {
  return extreme ? exact_number(extreme->value) : "";
}

template <class Q>
CsvColumn column_for(const Channel& channel, std::vector<Reading<Q>> Snapshot::*row) {
  return {channel.key, [row, i = channel.index](const CsvInstant& at) {
            return i < (at.snapshot.*row).size() ? field_of((at.snapshot.*row)[i]) : "";
          }};
}

template <class Field>
CsvColumn column_for(const char* name, Field Status::*field, bool usual = true) {
  return {name, [field](const CsvInstant& at) { return field_of(at.snapshot.status.*field); },
          usual};
}

template <class Field>
CsvColumn column_for(const char* name, Field Summary::*field) {
  return {name, [field](const CsvInstant& at) { return field_of(at.ends.*field); }};
}

std::string power_field(const CsvInstant& at) {
  const Reading<Millivolts> pack = at.snapshot.pack_voltage();
  const Reading<Milliamps> current = at.snapshot.status.current;
  return pack.valid() && current.valid()
             ? fmt::format("{:.1f}", pack.value().si() * current.value().si())
             : "";
}

/// A note goes in the first row at or after its moment, or else in the last.
CsvColumn note_column(const db::Reader& log, Range<Millis> span) {
  std::vector<Note> notes = log.notes();
  const bool any = !notes.empty();
  std::erase_if(notes, [&](const Note& note) { return !span.contains(note.time); });
  if (const std::optional<Snapshot> last = log.latest_snapshot(span.low, span.high)) {
    for (Note& note : notes) note.time = std::min(note.time, last->time);
  }
  return {"note",
          [notes, next = std::size_t{0}](const CsvInstant& at) mutable {
            std::vector<std::string> due;
            for (; next < notes.size() && notes[next].time <= at.snapshot.time; ++next)
              due.push_back(notes[next].text);
            return csv_text(joined(due, " | "));
          },
          any};
}

std::vector<CsvColumn> all_columns(const db::Reader& log, Range<Millis> span) {
  std::vector<CsvColumn> all{
      {"state",
       [](const CsvInstant& at) {
         const State state = at.snapshot.status.state;
         return std::string{state == State::unknown ? "" : name_of(state)};
       }},
      {"pack_v", [](const CsvInstant& at) { return field_of(at.snapshot.pack_voltage()); }},
      column_for("current_a", &Status::current),
      column_for("soc_pct", &Status::charge)};
  const std::vector<Channel> channels = channels_of(log.widest_layout(), log.logged_signals());
  for (const Channel& channel : channels) {
    if (channel.kind == Channel::Kind::cell) all.push_back(column_for(channel, &Snapshot::cells));
    if (channel.kind == Channel::Kind::sensor)
      all.push_back(column_for(channel, &Snapshot::sensors));
  }
  all.insert(all.end(),
             {column_for("speed_kmh", &Status::speed),
              {"refilled",
               [](const CsvInstant& at) { return at.snapshot.origin == Origin::live ? "0" : "1"; }},
              column_for("min_cell_v", &Summary::lowest_cell),
              column_for("max_cell_v", &Summary::highest_cell),
              column_for("min_temp_c", &Summary::coldest),
              column_for("max_temp_c", &Summary::hottest),
              column_for("min_current_a", &Summary::least_current),
              column_for("max_current_a", &Summary::most_current),
              note_column(log, span),
              column_for("bus_v", &Status::bus, false),
              {"power_w", power_field, false},
              {"time_of_day",
               [clock = DayClock{log.segments()}](const CsvInstant& at) {
                 return clock.text(at.snapshot.time, "%F %T");
               },
               false}});
  for (const Channel& channel : channels) {
    if (channel.kind == Channel::Kind::signal)
      all.push_back({channel.key, {}, false, static_cast<std::int64_t>(channel.index)});
  }
  return all;
}

std::vector<CsvColumn> chosen_columns(const db::Reader& log, const Excerpt& excerpt) {
  std::vector<CsvColumn> all = all_columns(log, excerpt.span);
  if (excerpt.channels.empty()) {
    std::erase_if(all, [](const CsvColumn& column) { return !column.usual; });
    return all;
  }
  std::vector<CsvColumn> chosen;
  for (const std::string& wanted : excerpt.channels) {
    bool found = wanted == "time_s";
    for (const CsvColumn& column : all) {
      if (column.name != wanted && fnmatch(wanted.c_str(), column.name.c_str(), FNM_CASEFOLD) != 0)
        continue;
      found = true;
      if (std::ranges::find(chosen, column.name, &CsvColumn::name) == chosen.end())
        chosen.push_back(column);
    }
    if (found) continue;
    throw InputError(log.path(), 0, "has no channel " + in_quotes(wanted),
                     "\"packwatch-cli channels\" lists those that it has");
  }
  return chosen;
}

/// Writes the rows from `from` to `to`.
void write_rows(const db::Reader& log, const std::vector<CsvColumn>& columns, Millis from,
                Millis to, OutputFile& output) {
  std::map<Millis, std::map<std::size_t, double>> samples;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (columns[i].field) continue;
    log.for_each_sample({columns[i].signal}, from, to,
                        [&](Millis time, double value) { samples[time][i] = value; });
  }
  std::string row;
  const auto write = [&](Millis time, const CsvInstant* instant) {
    const auto sampled = samples.extract(time);
    row = exact_number(time);
    for (std::size_t i = 0; i < columns.size(); ++i) {
      row += ',';
      if (instant && columns[i].field) row += columns[i].field(*instant);
      if (sampled && sampled.mapped().contains(i)) row += fmt::format("{}", sampled.mapped().at(i));
    }
    output.write(row += '\n');
  };
  const auto write_samples_before = [&](Millis time) {
    while (!samples.empty() && samples.begin()->first < time)
      write(samples.begin()->first, nullptr);
  };
  if (columns.empty() ||
      std::ranges::any_of(columns, [](const CsvColumn& column) { return column.signal == 0; })) {
    log.for_each_snapshot(from, to, [&](const Snapshot& snapshot) {
      write_samples_before(snapshot.time);
      const CsvInstant instant{snapshot, snapshot.extremes()};
      write(snapshot.time, &instant);
    });
  }
  write_samples_before(db::Reader::end_of_time);
}

}  // namespace

void export_csv(const db::Reader& log, OutputFile& output, const Excerpt& excerpt,
                const Pace& pace) {
  // The end is fixed first: the log may still be growing, and a later pack may be wider.
  const Millis begin = std::max(excerpt.span.low, 0_ms);
  const Millis end = std::min(log.end(), excerpt.span.high);
  const std::vector<CsvColumn> columns = chosen_columns(log, excerpt);
  std::string header = "time_s";
  for (const CsvColumn& column : columns) header += "," + csv_text(column.name);
  output.write(header + "\n");
  for (Millis from = begin; from <= end; from += merged_at_a_time) {
    pace((from - begin).si() / (end - begin + 1_ms).si());
    write_rows(log, columns, from, std::min(end, from + merged_at_a_time - 1_ms), output);
  }
}

}  // namespace packwatch::ground
