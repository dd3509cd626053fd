#pragma once

#include <functional>

#include "ground/fronts/window/widgets/tab.h"

namespace packwatch::ground::ui {

/// Stands in for the Live tab until there is a link.
class WelcomeTab final : public Tab {
 public:
  struct Offers {
    std::function<void()> demo;
    std::function<void()> link;
    std::function<void()> log;
  };

  explicit WelcomeTab(const Offers& offers);

  void refresh() override {}  // Nothing on it changes.
};

}  // namespace packwatch::ground::ui
