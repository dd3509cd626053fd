#pragma once

#include <string>

namespace packwatch::ground {

struct ButtonView {
  std::string label;  ///< Empty if it is not offered.
  bool enabled = true;
  bool pressed = false;
};

}  // namespace packwatch::ground
