#include "tests/support/scripted_link.h"

namespace packwatch::test {

std::vector<ScriptedLink::Frame> ScriptedLink::carry(Bytes sent) {
  const std::size_t number = sent_++;
  // Thrown for every frame, so that a frame's luck does not depend on the script.
  const bool lost = static_cast<double>(luck_() % 10'000) < loss_percent * 100;
  if (!up || lost) return {};

  queue_.push_back({number, {sent.begin(), sent.end()}});
  half_bytes_carried_ += sent.size() * static_cast<std::size_t>(pace);
  std::vector<Frame> arrived;
  while (!queue_.empty() && half_bytes_carried_ >= 2 * queue_.front().bytes.size()) {
    half_bytes_carried_ -= 2 * queue_.front().bytes.size();
    arrived.push_back(std::move(queue_.front()));
    queue_.pop_front();
  }
  if (queue_.empty()) half_bytes_carried_ = 0;
  return arrived;
}

}  // namespace packwatch::test
