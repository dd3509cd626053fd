#include "ground/rules/logged_pack.h"

namespace packwatch::ground {

LivePack logged_pack(const db::Reader& log, Millis time) {
  LivePack pack;
  if (const std::optional<Description> car = log.description_at(time)) pack.hear(*car);
  for (const Event& event : log.events()) {
    if (event.time > time) break;
    pack.hear(event);
  }
  return pack;
}

}  // namespace packwatch::ground
