// Visits every state that the real Supervisor can reach, trying every input and a power cut from
// each. An observer that knows only the rule book judges each step.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "car/protection/supervisor.h"

namespace {

using namespace packwatch;
using namespace packwatch::car;

constexpr Fault low = Fault::under_voltage;
constexpr Fault other = Fault::over_voltage;  // The supervisor treats every other fault alike.

/// What the observer remembers.
struct Memory {
  bool button_seen_up = false;
  bool may_start = true;  ///< The main switch has been off since the last clear.
  bool charger_cleared = false;
};

struct Node {
  Supervisor supervisor;
  Memory memory;

  bool operator==(const Node& that) const {
    return supervisor == that.supervisor && std::memcmp(&memory, &that.memory, sizeof memory) == 0;
  }
};

void require(bool holds, const char* rule) {
  if (holds) return;
  std::printf("Broken: %s\n", rule);
  std::exit(1);
}

/// The `n`th combination of inputs, or nothing after the last.
std::optional<Facts> nth_facts(unsigned n) {
  const auto take = [&n](unsigned choices) { return std::exchange(n, n / choices) % choices; };
  Facts facts;
  for (const Fault fault : {low, other}) {
    const unsigned level = take(4);
    facts.unclear.set(fault, level >= 1);
    facts.reached.set(fault, level >= 2);
    facts.due.set(fault, level >= 3);
  }
  for (bool* flag : {&facts.ready, &facts.button, &facts.main_switch, &facts.charger,
                     &facts.chargeable, &facts.bus_charged, &facts.sleep_due}) {
    *flag = take(2) == 1;
  }
  facts.motion = static_cast<Motion>(take(3));
  facts.closed = Contactors::from_bits(take(8) << 1);
  return n == 0 ? std::optional{facts} : std::nullopt;
}

void judge_clear(Supervisor::Options car, const Node& before, const Facts& facts, Memory& memory) {
  const FaultSet latched = before.supervisor.latched();
  const bool flat = car.charger_reset && latched.has(low);
  const bool pressed = facts.button && before.memory.button_seen_up;
  FaultSet still_there = facts.reached | (facts.unclear & latched);
  if (flat) still_there.remove(low);
  require(facts.motion == Motion::stopped, "cleared only when stopped");
  require(still_there.empty(), "cleared only when measured clear");
  require(!flat || (facts.charger && facts.chargeable), "a flat pack is cleared only for charging");
  require(pressed || (flat && latched == FaultSet{low}), "cleared only by a fresh press");
  memory.may_start = false;
  memory.charger_cleared = flat;
}

void judge_closing(Supervisor::Options car, const Node& before, const Node& after,
                   const Facts& facts) {
  const Contactors was = before.supervisor.command();
  const Contactors added = after.supervisor.command() - was;
  if (added.empty()) return;
  require(facts.ready && facts.reached.empty() && facts.main_switch,
          "closed only after the checks");
  require(before.supervisor.latched().empty(), "a clear does not close");
  require(after.memory.may_start || (after.memory.charger_cleared && facts.charger),
          "closed only on a new start request");
  const bool precharged = was.has(Contactor::precharge) && facts.closed == was && facts.bus_charged;
  require(!car.precharge || !added.has(Contactor::positive) || precharged,
          "closed only after precharge");
}

Node judged_step(Supervisor::Options car, const Node& before, const Facts& facts) {
  Node after = before;
  after.supervisor.step(facts);
  const FaultSet was = before.supervisor.latched();
  const FaultSet is = after.supervisor.latched();
  Memory& memory = after.memory;
  require(is.empty() || after.supervisor.command().empty(), "never closed while latched");
  require(before.supervisor.asleep() || (facts.due - is - was).empty(), "every fault latches");
  require(!before.supervisor.asleep() || is == was, "nothing changes unmeasured, in sleep");
  require(is.empty() || (was - is).empty(), "every fault is kept");
  if (!was.empty() && is.empty()) judge_clear(car, before, facts, memory);
  judge_closing(car, before, after, facts);

  memory.button_seen_up = !facts.button;
  memory.may_start |= was.empty() && facts.ready && !facts.main_switch;
  memory.charger_cleared &= facts.charger && is.empty();
  return after;
}

Node after_power_cut(Supervisor::Options car, const Node& node) {
  return {{car, node.supervisor.latched(), node.supervisor.start_blocked()},
          {.may_start = node.memory.may_start}};
}

/// Every state must lead back to closed contactors with no power cut, from calm inputs alone.
void require_recovery(const std::vector<Node>& nodes,
                      const std::multimap<std::size_t, std::size_t>& sources) {
  std::set<std::size_t> recovering;
  std::vector<std::size_t> work;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (nodes[i].supervisor.state() == State::closed && !nodes[i].supervisor.reviving())
      work.push_back(i);
  }
  while (!work.empty()) {
    const std::size_t node = work.back();
    work.pop_back();
    if (!recovering.insert(node).second) continue;
    for (auto [edge, end] = sources.equal_range(node); edge != end; ++edge)
      work.push_back(edge->second);
  }
  require(recovering.size() == nodes.size(), "always able to recover");
}

std::size_t search(Supervisor::Options car, const std::vector<Facts>& inputs) {
  std::vector<Node> nodes{{{car, {}, false}, {}}};
  std::multimap<std::size_t, std::size_t> sources;
  const auto index_of = [&](const Node& node) {
    const auto index = static_cast<std::size_t>(std::ranges::find(nodes, node) - nodes.begin());
    if (index == nodes.size()) nodes.push_back(node);
    return index;
  };
  for (std::size_t from = 0; from < nodes.size(); ++from) {
    std::set<std::size_t> calmly_reached;
    for (const Facts& facts : inputs) {
      const std::size_t to = index_of(judged_step(car, nodes[from], facts));
      if (facts.unclear.empty()) calmly_reached.insert(to);
    }
    for (const std::size_t to : calmly_reached) sources.emplace(to, from);
    index_of(after_power_cut(car, nodes[from]));
  }
  require_recovery(nodes, sources);
  return nodes.size();
}

}  // namespace

int main() {
  std::vector<Facts> inputs;
  while (const std::optional<Facts> facts = nth_facts(static_cast<unsigned>(inputs.size())))
    inputs.push_back(*facts);
  std::size_t states = 0;
  for (const bool charger_reset : {false, true}) {
    for (const bool precharge : {true, false}) states += search({precharge, charger_reset}, inputs);
  }
  std::printf("Every rule holds in %zu states, under %zu inputs each.\n", states, inputs.size());
}
