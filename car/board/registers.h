#pragma once

#include <cstdint>

// The STM32F405's registers and bits, as far as the firmware uses them. Names and positions are
// those of ST's CMSIS header, stm32f405xx.h. Keys and levels are those of ST's HAL.

namespace packwatch::board {

constexpr std::uint32_t bit(int n) { return 1U << n; }

/// A run of bits in a register.
struct Field {
  int shift;
  int width;

  constexpr std::uint32_t mask() const { return (bit(width) - 1) << shift; }
  /// `value`, in its place.
  constexpr std::uint32_t operator()(std::uint32_t value) const { return value << shift; }
  constexpr std::uint32_t of(std::uint32_t word) const { return (word & mask()) >> shift; }
};

struct Register {
  std::uintptr_t address;

  std::uint32_t read() const { return *pointer(); }
  void write(std::uint32_t value) const { *pointer() = value; }
  void set(std::uint32_t bits) const { write(read() | bits); }
  void clear(std::uint32_t bits) const { write(read() & ~bits); }
  bool has(std::uint32_t bits) const { return (read() & bits) != 0; }
  /// Inlined even when building for size, since its arguments then fold into two constants.
  [[gnu::always_inline]] void set(Field field, std::uint32_t value) const {
    write((read() & ~field.mask()) | field(value));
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

namespace rcc {
inline constexpr Register cr{0x40023800};
inline constexpr std::uint32_t hseon = bit(16), hserdy = bit(17), csson = bit(19);
inline constexpr std::uint32_t pllon = bit(24), pllrdy = bit(25);

inline constexpr Register pllcfgr{0x40023804};
inline constexpr Field pllm{0, 6}, plln{6, 9}, pllp{16, 2}, pllq{24, 4};
inline constexpr std::uint32_t pllp_div2 = 0, pllsrc_hse = bit(22);
inline constexpr std::uint32_t pllcfgr_reserved = bit(29);  ///< Set from reset.

inline constexpr Register cfgr{0x40023808};
inline constexpr Field sw{0, 2}, sws{2, 2}, ppre1{10, 3}, ppre2{13, 3};
inline constexpr std::uint32_t sw_hsi = 0, sw_pll = 2, ppre_div2 = 4, ppre_div4 = 5;

inline constexpr Register ahb1enr{0x40023830}, ahb2enr{0x40023834};
inline constexpr std::uint32_t gpioa_to_e_en = 0x1F, rngen = bit(6);

inline constexpr Register apb1enr{0x40023840};
inline constexpr std::uint32_t tim2en = bit(0), tim3en = bit(1), tim4en = bit(2);
inline constexpr std::uint32_t can1en = bit(25), pwren = bit(28);

inline constexpr Register apb2enr{0x40023844};
inline constexpr std::uint32_t usart1en = bit(4), adc1en = bit(8), spi1en = bit(12);

inline constexpr Register csr{0x40023874};
inline constexpr std::uint32_t rmvf = bit(24), borrstf = bit(25), pinrstf = bit(26);
inline constexpr std::uint32_t porrstf = bit(27), sftrstf = bit(28), iwdgrstf = bit(29);
}  // namespace rcc

namespace pwr {
inline constexpr Register cr{0x40007000};
inline constexpr std::uint32_t pvde = bit(4);
inline constexpr Field pls{5, 3};
inline constexpr std::uint32_t pls_2v8 = 6;

inline constexpr Register csr{0x40007004};
inline constexpr std::uint32_t pvdo = bit(2);  ///< The supply is below the level.
}  // namespace pwr

namespace flash {
inline constexpr Register acr{0x40023C00};
inline constexpr Field latency{0, 3};
inline constexpr std::uint32_t prften = bit(8), icen = bit(9);

inline constexpr Register keyr{0x40023C04}, optkeyr{0x40023C08};
inline constexpr std::uint32_t key1 = 0x45670123, key2 = 0xCDEF89AB;
inline constexpr std::uint32_t opt_key1 = 0x08192A3B, opt_key2 = 0x4C5D6E7F;

inline constexpr Register sr{0x40023C0C};
inline constexpr std::uint32_t eop = bit(0), operr = bit(1), wrperr = bit(4), pgaerr = bit(5);
inline constexpr std::uint32_t pgperr = bit(6), pgserr = bit(7), bsy = bit(16);
inline constexpr std::uint32_t errors = operr | wrperr | pgaerr | pgperr | pgserr;

inline constexpr Register cr{0x40023C10};
inline constexpr std::uint32_t pg = bit(0), ser = bit(1), strt = bit(16), lock = bit(31);
inline constexpr Field snb{3, 4}, psize{8, 2};
inline constexpr std::uint32_t psize_x32 = 2;

inline constexpr Register optcr{0x40023C14};
inline constexpr std::uint32_t optlock = bit(0), optstrt = bit(1);
inline constexpr Field bor_lev{2, 2};
inline constexpr std::uint32_t bor_2v7 = 0;  ///< Level 3.
}  // namespace flash

namespace iwdg {
inline constexpr Register kr{0x40003000}, pr{0x40003004}, rlr{0x40003008}, sr{0x4000300C};
inline constexpr std::uint32_t key_start = 0xCCCC, key_unlock = 0x5555, key_reload = 0xAAAA;
inline constexpr std::uint32_t pr_div32 = 3;
inline constexpr std::uint32_t pvu = bit(0), rvu = bit(1);
}  // namespace iwdg

namespace usart1 {
inline constexpr Register sr{0x40011000}, dr{0x40011004}, brr{0x40011008};
inline constexpr std::uint32_t txe = bit(7);

inline constexpr Register cr1{0x4001100C};
inline constexpr std::uint32_t te = bit(3), ue = bit(13);
inline constexpr Field txeie{7, 1};
inline constexpr int irq = 37;
}  // namespace usart1

namespace spi1 {
inline constexpr Register cr1{0x40013000};
inline constexpr std::uint32_t cpha = bit(0), cpol = bit(1), mstr = bit(2), spe = bit(6);
inline constexpr std::uint32_t ssi = bit(8), ssm = bit(9);
inline constexpr Field br{3, 3};
inline constexpr std::uint32_t br_div16 = 3, br_div128 = 6;

inline constexpr Register sr{0x40013008}, dr{0x4001300C};
inline constexpr std::uint32_t rxne = bit(0), bsy = bit(7);
}  // namespace spi1

namespace adc1 {
inline constexpr Register sr{0x40012000}, sqr3{0x40012034}, dr{0x4001204C};
inline constexpr std::uint32_t eoc = bit(1);

inline constexpr Register cr2{0x40012008};
inline constexpr std::uint32_t adon = bit(0), swstart = bit(30);

inline constexpr Register smpr1{0x4001200C}, smpr2{0x40012010};
inline constexpr int smpr1_channels = 9, smpr2_channels = 10;
constexpr Field smp(int channel) { return {3 * channel, 3}; }
inline constexpr std::uint32_t smp_28_clocks = 2;

inline constexpr Register ccr{0x40012304};
inline constexpr Field adcpre{16, 2};
inline constexpr std::uint32_t adcpre_div4 = 1;
}  // namespace adc1

namespace can1 {
inline constexpr Register mcr{0x40006400}, msr{0x40006404};
inline constexpr std::uint32_t inrq = bit(0), txfp = bit(2), abom = bit(6), inak = bit(0);

inline constexpr Register tsr{0x40006408};
inline constexpr Field tme{26, 3};

inline constexpr Register rf0r{0x4000640C};
inline constexpr Field fmp0{0, 2};
inline constexpr std::uint32_t rfom0 = bit(5);

inline constexpr Register btr{0x4000641C};
inline constexpr Field brp{0, 10}, ts1{16, 4}, ts2{20, 3};  ///< Each holds its value less one.

inline constexpr Register fmr{0x40006600}, fm1r{0x40006604}, fs1r{0x4000660C};
inline constexpr Register fa1r{0x4000661C}, f0r1{0x40006640}, f0r2{0x40006644};
inline constexpr std::uint32_t finit = bit(0), fbm0 = bit(0), fsc0 = bit(0), fact0 = bit(0);

struct Mailbox {
  static constexpr std::uintptr_t size = 16;
  std::uintptr_t base;
  Register ir{base}, dtr{base + 4}, dlr{base + 8}, dhr{base + 12};
};
inline constexpr std::uintptr_t first_transmit_mailbox = 0x40006580;
inline constexpr Mailbox fifo0{0x400065B0};
inline constexpr std::uint32_t txrq = bit(0), ide = bit(2);
inline constexpr Field exid{3, 29}, stid{21, 11}, dlc{0, 4};  ///< This EXID takes in STID.
}  // namespace can1

namespace rng {
inline constexpr Register cr{0x50060800}, sr{0x50060804}, dr{0x50060808};
inline constexpr std::uint32_t rngen = bit(2), drdy = bit(0);
}  // namespace rng

struct Timer {
  std::uintptr_t base;
  Register cr1{base}, smcr{base + 0x08}, sr{base + 0x10}, egr{base + 0x14}, ccmr1{base + 0x18};
  Register ccer{base + 0x20}, cnt{base + 0x24}, psc{base + 0x28};
  Register ccr1{base + 0x34}, ccr2{base + 0x38};
};
inline constexpr Timer tim2{0x40000000}, tim3{0x40000400}, tim4{0x40000800};

namespace tim {
inline constexpr std::uint32_t cen = bit(0);    // CR1
inline constexpr std::uint32_t cc1if = bit(1);  // SR
inline constexpr std::uint32_t ug = bit(0);     // EGR

inline constexpr Field sms{0, 3}, ts{4, 3};  // SMCR
inline constexpr std::uint32_t sms_reset = 4, sms_external_clock = 7, ts_ti1fp1 = 5;

inline constexpr Field cc1s{0, 2}, ic1f{4, 4}, cc2s{8, 2};  // CCMR1
inline constexpr std::uint32_t cc1s_ti1 = 1, cc2s_ti1 = 2, longest_filter = 15;

inline constexpr std::uint32_t cc1e = bit(0), cc2e = bit(4), cc2p = bit(5);  // CCER
}  // namespace tim

struct Port {
  std::uintptr_t base;
  Register moder{base}, ospeedr{base + 0x08}, pupdr{base + 0x0C}, idr{base + 0x10};
  Register bsrr{base + 0x18}, afrl{base + 0x20}, afrh{base + 0x24};
};
inline constexpr Port port_a{0x40020000}, port_b{0x40020400}, port_c{0x40020800};
inline constexpr Port port_d{0x40020C00}, port_e{0x40021000};

namespace gpio {
enum Mode : std::uint32_t { input, output, alternate, analog };
enum Pull : std::uint32_t { no_pull, pull_up, pull_down };
enum Function : std::uint32_t { af_tim3_tim4 = 2, af_spi1 = 5, af_usart1 = 7, af_can1 = 9 };
inline constexpr std::uint32_t medium_speed = 1;

/// Of MODER, OSPEEDR or PUPDR.
constexpr Field setting(int pin) { return {2 * pin, 2}; }
/// Of AFRL or AFRH.
constexpr Field function(int pin) { return {4 * (pin % 8), 4}; }
inline constexpr Field bs{0, 16}, br{16, 16};  // BSRR
inline constexpr std::uint32_t all_pins = 0xFFFF, pins_8_to_15 = 0xFF00;
}  // namespace gpio

/// The Cortex-M4's own.
namespace core {
inline constexpr Register systick_csr{0xE000E010}, systick_rvr{0xE000E014}, systick_cvr{0xE000E018};
inline constexpr std::uint32_t enable = bit(0), tickint = bit(1), clksource = bit(2);
inline constexpr std::uint32_t countflag = bit(16);

/// For interrupts 32 to 63.
inline constexpr Register iser1{0xE000E104}, icpr1{0xE000E284};

inline constexpr Register icsr{0xE000ED04};
inline constexpr std::uint32_t pendstclr = bit(25);

inline constexpr Register aircr{0xE000ED0C};
inline constexpr std::uint32_t vectkey = 0x05FA0000, sysresetreq = bit(2);

inline constexpr Register cpacr{0xE000ED88};
inline constexpr std::uint32_t cp10_cp11_full_access = 0xFU << 20;  ///< The floating-point unit.
}  // namespace core

}  // namespace packwatch::board
