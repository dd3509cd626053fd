#pragma once

#include "car/drivers/hal.h"

namespace packwatch::board {

/// Sectors 5 and 6. They lie beyond the image, so flashing new firmware clears no fault.
class Stm32Flash final : public car::Flash {
 public:
  std::size_t words_per_sector() const override { return 128 * 1024 / 4; }
  std::size_t used_words(int sector) override;
  std::uint32_t read(int sector, std::size_t word) override;
  void write(int sector, std::size_t word, std::uint32_t value) override;
  void erase(int sector) override;
};

}  // namespace packwatch::board
