#pragma once

#include <QListWidget>

#include <vector>

#include "ground/pack/tone.h"

namespace packwatch::ground::ui {

/// Lines of plain text that are only touched when they change, so that scrolling holds.
class LineList final : public QListWidget {
 public:
  struct Line {
    QString text;
    Tone tone = Tone::normal;
  };

  /// `when_empty` stands in for an empty list.
  explicit LineList(QString when_empty);
  void show_lines(std::vector<Line> lines);
  /// Lets a line be chosen, by mouse or keyboard.
  void on_choice(const std::function<void(std::size_t)>& chosen);

 private:
  QString when_empty_;
};

}  // namespace packwatch::ground::ui
