#pragma once

#include <cstdint>

// The STM32F405's registers, as far as the firmware uses them. Names follow ST's RM0090.

namespace packwatch::board {

struct Register {
  std::uintptr_t address;

  std::uint32_t read() const { return *pointer(); }
  void write(std::uint32_t value) const { *pointer() = value; }
  void set(std::uint32_t bits) const { write(read() | bits); }
  void clear(std::uint32_t bits) const { write(read() & ~bits); }
  bool has(std::uint32_t bits) const { return (read() & bits) != 0; }
  void set_field(int shift, int width, std::uint32_t value) const {
    write((read() & ~(((1U << width) - 1) << shift)) | value << shift);
  }

  /// Every wait on hardware is one of these. It counts reads, each of 4 to 12 clocks, because a
  /// timer could be the very thing that has failed.
  bool await(std::uint32_t mask, std::uint32_t wanted, std::uint32_t most_reads) const {
    for (; most_reads > 0; --most_reads) {
      if ((read() & mask) == wanted) return true;
    }
    return false;
  }

 private:
  volatile std::uint32_t* pointer() const {
    return reinterpret_cast<volatile std::uint32_t*>(address);  // NOLINT(performance-no-int-to-ptr)
  }
};

constexpr std::uint32_t bit(int n) { return 1U << n; }

namespace rcc {
inline constexpr Register cr{0x40023800}, pllcfgr{0x40023804}, cfgr{0x40023808};
inline constexpr Register ahb1enr{0x40023830}, ahb2enr{0x40023834};
inline constexpr Register apb1enr{0x40023840}, apb2enr{0x40023844}, csr{0x40023874};
}  // namespace rcc

namespace flash {
inline constexpr Register acr{0x40023C00}, keyr{0x40023C04}, sr{0x40023C0C}, cr{0x40023C10};
}

namespace iwdg {
inline constexpr Register kr{0x40003000}, pr{0x40003004}, rlr{0x40003008}, sr{0x4000300C};
}

namespace usart1 {
inline constexpr Register sr{0x40011000}, dr{0x40011004}, brr{0x40011008}, cr1{0x4001100C};
}

namespace spi1 {
inline constexpr Register cr1{0x40013000}, sr{0x40013008}, dr{0x4001300C};
}

namespace adc1 {
inline constexpr Register sr{0x40012000}, cr2{0x40012008}, smpr1{0x4001200C}, smpr2{0x40012010};
inline constexpr Register sqr3{0x40012034}, dr{0x4001204C}, ccr{0x40012304};
}  // namespace adc1

namespace can1 {
inline constexpr Register mcr{0x40006400}, msr{0x40006404}, tsr{0x40006408}, rf0r{0x4000640C};
inline constexpr Register btr{0x4000641C}, fmr{0x40006600}, fm1r{0x40006604}, fs1r{0x4000660C};
inline constexpr Register fa1r{0x4000661C}, f0r1{0x40006640}, f0r2{0x40006644};

struct Mailbox {
  std::uintptr_t base;
  Register ir{base}, dtr{base + 4}, dlr{base + 8}, dhr{base + 12};
};
inline constexpr std::uintptr_t first_transmit_mailbox = 0x40006580;
inline constexpr Mailbox fifo0{0x400065B0};
}  // namespace can1

namespace rng {
inline constexpr Register cr{0x50060800}, sr{0x50060804}, dr{0x50060808};
}

struct Timer {
  std::uintptr_t base;
  Register cr1{base}, smcr{base + 0x08}, sr{base + 0x10}, egr{base + 0x14}, ccmr1{base + 0x18};
  Register ccer{base + 0x20}, cnt{base + 0x24}, psc{base + 0x28};
  Register ccr1{base + 0x34}, ccr2{base + 0x38};
};
inline constexpr Timer tim2{0x40000000}, tim3{0x40000400}, tim4{0x40000800};

struct Port {
  std::uintptr_t base;
  Register moder{base}, ospeedr{base + 0x08}, pupdr{base + 0x0C}, idr{base + 0x10};
  Register bsrr{base + 0x18}, afrl{base + 0x20}, afrh{base + 0x24};
};
inline constexpr Port port_a{0x40020000}, port_b{0x40020400}, port_c{0x40020800};
inline constexpr Port port_d{0x40020C00}, port_e{0x40021000};

/// The Cortex-M4's own.
namespace core {
inline constexpr Register systick_csr{0xE000E010}, systick_rvr{0xE000E014}, systick_cvr{0xE000E018};
inline constexpr Register iser1{0xE000E104}, icpr1{0xE000E284};
inline constexpr Register icsr{0xE000ED04}, aircr{0xE000ED0C}, cpacr{0xE000ED88};
}  // namespace core

}  // namespace packwatch::board
