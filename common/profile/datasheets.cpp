#include "common/profile/datasheets.h"

#include "common/text/toml_table.h"

namespace packwatch {
namespace {

/// In the order of the faults, from 1.
constexpr std::array<const char*, 8> rating_keys{
    "max_v",        "min_v",           "charge_a",     "discharge_a",
    "max_charge_c", "max_discharge_c", "min_charge_c", "min_discharge_c"};

Ratings read_ratings(const TomlTable& table, std::vector<std::string> other_keys,
                     double most_volts) {
  other_keys.insert(other_keys.end(), rating_keys.begin(), rating_keys.end());
  table.allow_only(other_keys);
  Ratings ratings{table.line_of("")};
  for (const FaultInfo& row : std::span{fault_table}.subspan(1, rating_keys.size())) {
    const std::string key = rating_key(row.fault);
    if (!table.has(key)) continue;
    Range<double> sane{0.001, 50'000};
    if (row.unit == &volt) sane = {0.1, most_volts};
    if (row.unit == &celsius) sane = {-80, 150};
    ratings.values[row.fault] = table.number(key, sane.low, sane.high) *
                                (row.fault == Fault::over_current_discharge ? -1 : 1);
    ratings.lines[row.fault] = table.line_of(key);
  }
  using enum Fault;
  for (const auto& [low, high] : {std::pair{under_voltage, over_voltage},
                                  {under_temperature_charge, over_temperature_charge},
                                  {under_temperature_discharge, over_temperature_discharge}}) {
    if (ratings.of(high) && ratings.of(low) >= ratings.of(high))
      table.fail(rating_key(low), rating_key(low) + " is not below " + rating_key(high),
                 "Copy both from the datasheet again");
  }
  return ratings;
}

void read_sheet(const TomlTable& table, std::vector<std::string> other_keys, double most_volts,
                Datasheet& sheet) {
  other_keys.insert(other_keys.end(), {"maker", "part", "mass_kg"});
  sheet.ratings = read_ratings(table, other_keys, most_volts);
  sheet.maker = table.text_or("maker", "");
  sheet.part = table.text_or("part", "");
  if (table.has("mass_kg")) sheet.mass_kg = table.number("mass_kg", 0.001, 100);
}

std::optional<Interrupter> read_interrupter(const TomlTable& top, const std::string& name) {
  if (!top.has(name)) return std::nullopt;
  const TomlTable table = top.table(name);
  std::vector<std::string> keys{"part", "current_a", "voltage_v", "breaks_a"};
  if (name == "relay") keys.emplace_back("normally_open");
  table.allow_only(keys);
  return Interrupter{
      table.line_of(""),
      table.text_or("part", ""),
      table.number("current_a", 0.1, 10'000),
      table.number("voltage_v", 1, 5000),
      table.has("breaks_a") ? std::optional{table.number("breaks_a", 1, 1e6)} : std::nullopt,
      table.flag_or("normally_open", true)};
}

void read_cell_kinds(const TomlTable& top, Datasheet main, Datasheets& sheets) {
  constexpr double most_cell_volts = 32;
  if (top.has("ratings")) read_sheet(top.table("ratings"), {}, most_cell_volts, main);
  sheets.cells = {main};
  for (const TomlTable& table : top.tables("other_cells")) {
    Datasheet other;
    read_sheet(table, {"chemistry", "series", "parallel"}, most_cell_volts, other);
    other.chemistry = static_cast<Chemistry>(table.choice("chemistry", chemistry_names()));
    other.series = table.integer("series", 1, sheets.cells[0].series - 1);
    other.parallel = table.integer_or("parallel", 1, 500, main.parallel);
    sheets.cells[0].series -= other.series;
    sheets.cells.push_back(other);
  }
}

void read_supplemental(const TomlTable& table, Datasheets& sheets) {
  Datasheet& sheet = sheets.supplemental.emplace(Datasheet{Chemistry::lead_acid, 1});
  if (table.has("chemistry"))
    sheet.chemistry = static_cast<Chemistry>(table.choice("chemistry", chemistry_names()));
  if (table.has("ratings")) read_sheet(table.table("ratings"), {}, 80, sheet);
  sheets.supplemental_rechargeable = table.flag_or("rechargeable", true);
  sheets.supplemental_charged_in_car =
      table.flag_or("charged_in_car", sheets.supplemental_rechargeable);
  if (sheets.supplemental_charged_in_car && !sheets.supplemental_rechargeable)
    table.fail("charged_in_car", "a battery that is charged in the car is rechargeable",
               "Correct one of the two");
}

}  // namespace

const std::vector<std::string>& chemistry_names() {
  static const std::vector<std::string> names{"li-ion", "lipo", "lifepo4",
                                              "nimh",   "nicd", "lead-acid"};
  return names;
}

std::string rating_key(Fault fault) {
  return rating_keys.at(static_cast<std::size_t>(kind_of(fault)) - 1);
}

Datasheets read_datasheets(const TomlTable& top, Datasheet main) {
  Datasheets sheets{.rules = top.text_or("rules", ""),
                    .fuse = read_interrupter(top, "fuse"),
                    .relay = read_interrupter(top, "relay")};
  read_cell_kinds(top, std::move(main), sheets);
  if (top.has("pack_ratings")) sheets.declared = read_ratings(top.table("pack_ratings"), {}, 2000);
  if (top.has("supplemental")) read_supplemental(top.table("supplemental"), sheets);
  sheets.cells_per_sensor = top.table("pack").integer_or("cells_per_sensor", 1, 12, 1);

  const TomlTable accuracy = top.table_or_empty("accuracy");
  accuracy.allow_only({"cell_v", "current_percent", "temperature_c"});
  if (accuracy.has("cell_v")) sheets.cell_error_v = accuracy.number("cell_v", 0, 1);
  if (accuracy.has("current_percent"))
    sheets.current_error_percent = accuracy.number("current_percent", 0, 20);
  if (accuracy.has("temperature_c"))
    sheets.temperature_error_c = accuracy.number("temperature_c", 0, 20);

  const TomlTable team = top.table_or_empty("team");
  const std::vector<std::string> keys{"organisation", "number", "contact", "phone"};
  team.allow_only(keys);
  for (const std::string& key : keys) sheets.team[key] = team.text_or(key, "");
  return sheets;
}

}  // namespace packwatch
