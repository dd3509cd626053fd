#pragma once

namespace packwatch {

/// Qt needs an application object before it can draw text. Unless there is one, this makes one
/// that needs no display, and that lasts until the program ends.
void start_headless_gui();

}  // namespace packwatch
