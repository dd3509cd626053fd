#pragma once

#include <functional>
#include <string>

#include "ground/checklists/walkthrough.h"

namespace packwatch::ground::ui {

/// How a checklist's widgets reach the checklist. They hold no rules of their own.
struct ChecklistDesk {
  using Act = std::function<Objection(Walkthrough&)>;

  /// Carries out `act`, and shows any objection.
  std::function<void(const Act&)> submit;
  std::function<std::string()> operator_name;
};

}  // namespace packwatch::ground::ui
