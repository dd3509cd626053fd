#include "car/board/stm32_flash.h"

#include "car/board/registers.h"
#include "car/board/system.h"

namespace packwatch::board {
namespace {

constexpr std::uint32_t first_sector = 5;
constexpr std::uint32_t busy = bit(16);
constexpr std::uint32_t word_wide = 2U << 8;

Register at(int sector, std::size_t word) {
  return {0x08020000 + static_cast<std::uintptr_t>(sector) * 0x20000 + 4 * word};
}

void begin(std::uint32_t operation) {
  flash::keyr.write(0x45670123);
  flash::keyr.write(0xCDEF89AB);
  flash::sr.write(0xF3);
  flash::cr.write(word_wide | operation);
}

// The caller reads the flash back, which catches every kind of failure.
void end(std::uint32_t most_reads) {
  asm volatile("dsb" ::: "memory");
  flash::sr.await(busy, 0, most_reads);
  flash::cr.write(bit(31));
}

}  // namespace

std::size_t Stm32Flash::used_words(int sector) {
  std::size_t used = words_per_sector();
  // Eight at a time, so that start-up takes less than a cycle.
  for (std::uint32_t all = ~0U; used > 0; used -= 8) {
#pragma GCC unroll 8
    for (std::size_t i = 1; i <= 8; ++i) all &= Register{at(sector, used).address - 4 * i}.read();
    if (all != ~0U) break;
  }
  while (used > 0 && read(sector, used - 1) == ~0U) --used;
  return used;
}

std::uint32_t Stm32Flash::read(int sector, std::size_t word) { return at(sector, word).read(); }

void Stm32Flash::write(int sector, std::size_t word, std::uint32_t value) {
  begin(bit(0));
  at(sector, word).write(value);
  end(5'000);
}

void Stm32Flash::erase(int sector) {
  allow_watchdog(longest_watchdog);
  begin((first_sector + static_cast<std::uint32_t>(sector)) << 3 | bit(1));
  flash::cr.set(bit(16));
  end(90'000'000);
  allow_watchdog(car::watchdog_timeout);
}

}  // namespace packwatch::board
