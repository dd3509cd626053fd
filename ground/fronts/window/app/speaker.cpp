#include "ground/fronts/window/app/speaker.h"

#include <QApplication>
#include <QAudioSink>
#include <QMediaDevices>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace packwatch::ground::ui {
namespace {

constexpr int sample_rate = 44'100;

QByteArray beeps(int count, double seconds, double hertz) {
  constexpr double ramp_s = 0.008;  // A tone that starts or stops at once clicks.
  QByteArray beep;
  for (int i = 0; i < static_cast<int>(sample_rate * seconds * 1.6); ++i) {
    const double t = static_cast<double>(i) / sample_rate;
    const double level = std::clamp(std::min(t, seconds - t) / ramp_s, 0.0, 1.0);
    const auto sample =
        static_cast<std::int16_t>(26'000 * level * std::sin(2 * std::numbers::pi * hertz * t));
    beep.append(reinterpret_cast<const char*>(&sample), sizeof sample);
  }
  return beep.repeated(count);
}

}  // namespace

Speaker::Speaker() = default;
Speaker::~Speaker() = default;

void Speaker::play(Severity severity) {
  sink_.reset();
  const QAudioDevice output = QMediaDevices::defaultAudioOutput();
  if (output.isNull()) return QApplication::beep();

  samples_.close();
  samples_.setData(severity == Severity::critical ? beeps(4, 0.12, 1320) : beeps(2, 0.22, 740));
  samples_.open(QIODevice::ReadOnly);
  QAudioFormat format;
  format.setSampleRate(sample_rate);
  format.setChannelCount(1);
  format.setSampleFormat(QAudioFormat::Int16);
  sink_ = std::make_unique<QAudioSink>(output, format);
  sink_->start(&samples_);
  if (sink_->error() != QAudio::NoError) QApplication::beep();
}

}  // namespace packwatch::ground::ui
