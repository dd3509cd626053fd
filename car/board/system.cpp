#include "car/board/system.h"

#include "car/board/registers.h"
#include "common/config.h"

namespace packwatch::board {
namespace {

constexpr std::uint32_t start_up_reads = 400'000;
constexpr std::uint32_t usart1_interrupt = bit(37 - 32);
constexpr std::uint32_t fault_marker = 0xFA017ED0;

/// Start-up code leaves this alone, so it tells a fault's reset from any other by software.
__attribute__((section(".noinit"))) volatile std::uint32_t last_words;

bool start_pll() {
  rcc::cr.set(bit(16));  // HSEON
  if (!rcc::cr.await(bit(17), bit(17), start_up_reads)) return false;
  rcc::pllcfgr.write(bit(29) | 7U << 24 | bit(22) | 336U << 6 | 8U);  // Q 7, HSE, P 2, N 336, M 8
  rcc::cr.set(bit(24) | bit(19));  // PLLON, and an NMI if the crystal stops
  if (!rcc::cr.await(bit(25), bit(25), start_up_reads)) return false;
  // Five wait states. The data cache stays off, so the latch is always read from the flash itself.
  flash::acr.write(bit(9) | bit(8) | 5U);
  rcc::cfgr.write(4U << 13 | 5U << 10 | 2U);  // APB2 / 2, APB1 / 4, from the PLL
  return rcc::cfgr.await(3U << 2, 2U << 2, start_up_reads);
}

}  // namespace

Clocks start_clocks() {
  if (start_pll()) return {168'000'000, 42'000'000, 84'000'000, 84'000'000, true};
  rcc::cfgr.write(0);
  return {16'000'000, 16'000'000, 16'000'000, 16'000'000, false};
}

Reason take_reset_cause() {
  const std::uint32_t flags = rcc::csr.read();
  const bool faulted = last_words == fault_marker;
  rcc::csr.set(bit(24));
  last_words = 0;
  // Power-on also sets the brown-out flag, and every reset sets the pin's.
  if ((flags & bit(27)) != 0) return Reason::power_on;
  if ((flags & bit(29)) != 0) return Reason::watchdog;
  if ((flags & bit(28)) != 0) return faulted ? Reason::hard_fault : Reason::software;
  if ((flags & bit(25)) != 0) return Reason::brown_out;
  return (flags & bit(26)) != 0 ? Reason::reset_pin : Reason::power_on;
}

void reset_after_fault() {
  port_e.bsrr.write(0xFFFF0000);
  last_words = fault_marker;
  asm volatile("dsb" ::: "memory");
  core::aircr.write(0x05FA0004);
  for (;;) asm volatile("wfi");
}

void allow_watchdog(Millis timeout) {
  iwdg::kr.write(0xCCCC);
  iwdg::kr.write(0x5555);
  iwdg::pr.write(3);  // 32 kHz / 32
  iwdg::rlr.write(static_cast<std::uint32_t>(timeout.count));
  iwdg::sr.await(3, 0, start_up_reads);
  feed_watchdog();
}

void feed_watchdog() { iwdg::kr.write(0xAAAA); }

void start_tick(const Clocks& clocks) {
  core::systick_rvr.write(clocks.core_hz / 1000 * static_cast<std::uint32_t>(cycle_period.count) -
                          1);
  core::systick_cvr.write(0);
  core::systick_csr.write(7);
  core::iser1.write(usart1_interrupt);
}

bool tick_or_sleep(bool wake_for_radio) {
  usart1::cr1.set_field(7, 1, wake_for_radio ? 1 : 0);  // TXEIE
  core::icpr1.write(usart1_interrupt);
  core::icsr.write(bit(25));  // PENDSTCLR
  if (core::systick_csr.has(bit(16))) return true;
  asm volatile("wfi");
  return false;
}

}  // namespace packwatch::board
