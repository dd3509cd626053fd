#pragma once

#include <cstdlib>
#include <string>

#include "common/text/input_error.h"

namespace packwatch {

/// With no display Qt would abort. This throws InputError first, blaming `who`.
inline void require_display(const std::string& who, const std::string& remedy) {
  for (const char* const name : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}) {
    const char* const value = std::getenv(name);
    if (value && *value != '\0') return;
  }
  throw InputError(who, 0, "there is no display", remedy);
}

}  // namespace packwatch
