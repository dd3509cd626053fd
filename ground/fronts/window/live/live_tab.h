#pragma once

#include "ground/fronts/window/widgets/tab.h"

namespace packwatch::ground::ui {

class LivePage;

/// The pack as it is now.
class LiveTab final : public Tab {
 public:
  explicit LiveTab(const TabContext& context);
  void refresh() override;

 private:
  const Session& session_;
  LivePage* page_;
};

}  // namespace packwatch::ground::ui
