// Visits every state that the real Supervisor can reach, trying every input and a power cut from
// each, and has each step judged by the rule book.
#include <algorithm>
#include <array>
#include <cstdio>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "tests/search/rule_book.h"

namespace packwatch::search {
namespace {

using car::Contactors;
using car::Facts;
using car::Supervisor;

/// Under-voltage is searched beside one fault of each kind that the supervisor tells apart: another
/// limit of the pack, the supplemental battery's under-voltage, and anything else.
constexpr std::array second_faults{Fault::over_voltage, Fault::external_cutoff,
                                   Fault::supplemental_under_voltage};

/// The `n`th combination of the inputs that such a car has, or nothing after the last.
std::optional<Facts> nth_facts(Supervisor::Options options, Fault second, unsigned n) {
  const auto take = [&n](unsigned choices) { return std::exchange(n, n / choices) % choices; };
  Facts facts;
  for (const Fault fault : {Fault::under_voltage, second}) {
    const unsigned level = take(4);
    facts.unclear.set(fault, level >= 1);
    facts.reached.set(fault, level >= 2);
    facts.due.set(fault, level >= 3);
  }
  for (bool* flag :
       {&facts.ready, &facts.button, &facts.main_switch, &facts.charger, &facts.chargeable}) {
    *flag = take(2) == 1;
  }
  facts.stalled = take(2) == 1 ? Reason::discharge : Reason::none;
  facts.motion = static_cast<Motion>(take(3));
  facts.sleep_due = options.charger_reset && take(2) == 1;
  facts.supplemental_chargeable = is_supplemental(second) && take(2) == 1;
  facts.bus_charged = options.precharge && take(2) == 1;
  facts.closed = Contactors::from_bits(options.precharge ? take(8) << 1 : take(2) << 3);
  return n == 0 ? std::optional{facts} : std::nullopt;
}

Node after_power_cut(Supervisor::Options options, const Node& node) {
  return {{options, node.supervisor.latched(), node.supervisor.start_blocked()},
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

std::size_t index_in(std::vector<Node>& nodes, const Node& node) {
  const auto index = static_cast<std::size_t>(std::ranges::find(nodes, node) - nodes.begin());
  if (index == nodes.size()) nodes.push_back(node);
  return index;
}

/// The nodes that one node leads to. Nearly every input leads to one that is here already, so a
/// small cache is asked before the list.
class Successors {
 public:
  void add(const Node& node, const Facts& facts) {
    const auto phase = static_cast<std::uint64_t>(node.supervisor.phase());
    const std::uint64_t key = node.supervisor.latched().bits() << 6 | phase << 3 |
                              (facts.button ? 4 : 0) | (facts.charger ? 2 : 0) |
                              (facts.main_switch ? 1 : 0);
    std::size_t& recent = recent_.at(key % recent_.size());
    if (recent >= nodes.size() || nodes[recent] != node) recent = index_in(nodes, node);
  }

  std::vector<Node> nodes;

 private:
  std::array<std::size_t, 509> recent_{};
};

struct Tally {
  std::size_t states = 0;
  std::size_t steps = 0;
};

void search(Supervisor::Options options, Fault second, Tally& tally) {
  std::vector<Facts> inputs;
  while (const auto facts = nth_facts(options, second, static_cast<unsigned>(inputs.size())))
    inputs.push_back(*facts);

  std::vector<Node> nodes{{{options, {}, false}, {}}};
  std::multimap<std::size_t, std::size_t> sources;
  for (std::size_t from = 0; from < nodes.size(); ++from) {
    Successors next;
    Successors calmly;
    for (const Facts& facts : inputs)
      (facts.unclear.empty() ? calmly : next).add(judged_step(options, nodes[from], facts), facts);
    next.nodes.push_back(after_power_cut(options, nodes[from]));
    for (const Node& node : next.nodes) index_in(nodes, node);
    for (const Node& node : calmly.nodes) sources.emplace(index_in(nodes, node), from);
  }
  require_recovery(nodes, sources);
  tally.states += nodes.size();
  tally.steps += nodes.size() * inputs.size();
}

}  // namespace
}  // namespace packwatch::search

int main() {
  using namespace packwatch::search;
  Tally tally;
  for (const bool precharge : {false, true}) {
    for (const bool charger_reset : {false, true}) {
      for (const auto second : second_faults) search({precharge, charger_reset}, second, tally);
    }
  }
  std::printf("Every rule holds in %zu states, over %zu steps.\n", tally.states, tally.steps);
}
