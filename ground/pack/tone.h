#pragma once

namespace packwatch::ground {

/// How much attention something on the screen asks for.
enum class Tone { idle, normal, warning, fault, stale };

}  // namespace packwatch::ground
