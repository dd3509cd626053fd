#pragma once

#include <QBuffer>

#include <memory>

#include "common/records/crew_records.h"

class QAudioSink;

namespace packwatch::ground::ui {

/// Two slow beeps for a warning, four fast high ones for a trip.
class Speaker {
 public:
  Speaker();
  ~Speaker();

  /// Uses whichever output is the default now, or the system's beep if there is none.
  void play(Severity severity);

 private:
  QBuffer samples_;
  std::unique_ptr<QAudioSink> sink_;
};

}  // namespace packwatch::ground::ui
