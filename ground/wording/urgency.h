#pragma once

namespace packwatch::ground {

/// How much attention something on the screen asks for. A front end chooses the colours.
enum class Urgency { idle, normal, warning, fault, stale };

}  // namespace packwatch::ground
