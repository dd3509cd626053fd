#pragma once

#include <QWidget>

#include <array>
#include <functional>
#include <map>

#include "ground/sources/import/proposal.h"

class QComboBox;
class QGridLayout;
class QLineEdit;

namespace packwatch::ground::ui {

/// A proposed map as fields, so that it can be put right without editing a file.
class MapForm final : public QWidget {
 public:
  explicit MapForm(const std::function<void()>& edited);

  void show_proposal(Proposal proposal);
  /// As the fields now stand. Throws std::runtime_error if one makes no sense.
  Proposal proposal() const;

 private:
  struct RoleFields {
    QComboBox* signal = nullptr;
    QComboBox* index = nullptr;
    QLineEdit* scale = nullptr;
  };

  Proposal shown_;
  std::array<RoleFields, roles.size()> fields_;
  std::map<Fault, QLineEdit*> alarms_;
};

}  // namespace packwatch::ground::ui
