#pragma once

#include <string>
#include <vector>

#include "ground/checklists/walkthrough.h"
#include "ground/view/button_view.h"
#include "ground/wording/phrase.h"

namespace packwatch::ground {

/// One thing for the inspector to look for.
struct ItemView {
  std::string id;
  Phrase text;
  std::string note;
  ButtonView good;
  ButtonView bad;
};

/// The names and the findings of an inspection.
struct FindingsView {
  bool shown = false;
  bool enabled = false;
  std::string driver;
  std::string inspector;
  std::vector<ItemView> items;  ///< Empty for a step that is no inspection.
};

/// Who did a step and when or, while it is the current one, what to do and what the car says.
struct StepView {
  std::string id;
  bool current = false;
  Phrase mark;  ///< Its number, or a tick.
  Phrase title;
  Phrase signature;
  std::string text;
  Phrase car;
  ButtonView confirm;
  FindingsView findings;
};

struct ChecklistView {
  std::string run;  ///< Which time through it this is.
  std::vector<StepView> steps;
  std::string next_step;  ///< The first that is not done; empty if all are.
  Phrase outcome;         ///< What the crew most needs to know. Empty if the steps say it all.
};

ChecklistView checklist_view(const Walkthrough& walkthrough);

}  // namespace packwatch::ground
