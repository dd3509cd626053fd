#include "ground/checklists/checklist.h"

#include <algorithm>

#include "common/text/data_files.h"
#include "common/text/input_error.h"
#include "common/text/strings.h"
#include "common/text/text_file.h"
#include "common/text/toml_table.h"

namespace packwatch::ground {
namespace {

constexpr int checklist_format = 1;

template <class T>
void add_unique(const TomlTable& table, T entry, std::vector<T>& list) {
  if (std::ranges::count(list, entry.id, &T::id) > 0) {
    table.fail("id", "the id " + in_quotes(entry.id) + " is used twice", "Give each its own");
  }
  list.push_back(std::move(entry));
}

Step read_step(const TomlTable& table) {
  table.allow_only({"id", "title", "text", "person", "telemetry", "only_for", "only_on", "item"});
  Step step{table.text("id"), table.text("title"), table.text_or("text", ""),
            table.flag_or("person", false)};
  if (table.has("telemetry")) {
    step.check = static_cast<Check>(table.choice("telemetry", check_names()));
  }

  std::vector<std::string> faults;
  faults.reserve(fault_table.size());
  for (const FaultInfo& row : fault_table) faults.emplace_back(row.name);
  for (const std::size_t index : table.choices("only_for", faults)) {
    step.only_for.add(fault_table[index].fault);
  }

  for (const std::size_t index :
       table.choices("only_on", {"supplemental", "shutdown_circuit", "meters"})) {
    step.only_on.add(static_cast<System>(index));
  }

  for (const TomlTable& item : table.tables("item")) {
    item.allow_only({"id", "text", "if_bad"});
    add_unique(item, Item{item.text("id"), item.text("text"), item.text("if_bad")}, step.items);
  }
  if (!step.needs_people() && step.check == Check::none) {
    table.fail("id", "nothing could ever complete this step",
               "Add person = true, a telemetry key or a [[step.item]]");
  }
  return step;
}

}  // namespace

Checklist parse_checklist(const std::string& file, std::string_view text) {
  const TomlTable top = TomlTable::parse(file, text);
  if (top.has("format") && top.integer("format", 1, INT32_MAX) > checklist_format) {
    top.fail("format", "this checklist is for a newer Packwatch", "Upgrade Packwatch");
  }
  top.allow_only({"format", "step"});
  Checklist checklist;
  for (const TomlTable& table : top.tables("step")) {
    add_unique(table, read_step(table), checklist.steps);
  }
  if (checklist.steps.empty()) top.fail("step", "there are no steps", "Add a [[step]]");
  return checklist;
}

Checklist load_clearing_checklist(const std::string& path) {
  const std::string file = path.empty() ? shipped_file("checklists/clearing.toml") : path;
  Checklist checklist = parse_checklist(file, read_text_file(file));

  const std::vector<Step>& steps = checklist.steps;
  const auto button = std::ranges::find(steps, Check::cleared, &Step::check);
  if (button == steps.end() || !button->always()) {
    throw InputError(file, 0, "no step waits for the reset button after every fault",
                     "Add one with telemetry = \"cleared\" and no only_for");
  }
  if (std::none_of(steps.begin(), button,
                   [](const Step& step) { return step.is_inspection() && step.always(); })) {
    throw InputError(file, 0, "nobody inspects the pack before the reset button is pressed",
                     "Put a step with at least one [[step.item]], and no only_for, before " +
                         in_quotes(button->id));
  }
  return checklist;
}

}  // namespace packwatch::ground
