#pragma once

#include <optional>
#include <string>

#include "common/crc.h"
#include "common/records/envelope.h"

// An envelope as the summaries table stores it. docs/log.md describes the bytes.

namespace packwatch::db {

/// `start` is that of the envelope's bucket.
std::string envelope_block(const Envelope& envelope, Millis start);
/// Nothing if `block` is not one for a bucket of that start and width.
std::optional<Envelope> parse_envelope(Bytes block, Millis start, Millis width);

}  // namespace packwatch::db
