#pragma once

#include <QListWidget>

#include <vector>

#include "ground/wording/phrase.h"

namespace packwatch::ground::ui {

struct Theme;

/// Lines of plain text that are only touched when they change, so that scrolling holds.
class LineList final : public QListWidget {
 public:
  /// `when_empty` stands in for an empty list.
  explicit LineList(std::string when_empty);
  void show_lines(std::vector<Phrase> lines);
  /// Lets a line be chosen, by mouse or keyboard.
  void on_choice(const std::function<void(std::size_t)>& chosen);

 private:
  std::string when_empty_;
  std::vector<Phrase> shown_;
  const Theme* shown_in_ = nullptr;
};

}  // namespace packwatch::ground::ui
