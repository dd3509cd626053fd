#include "car/board/stm32_hal.h"

#include "car/board/registers.h"
#include "common/fingerprint.h"

namespace packwatch::board {
namespace {

constexpr int chip_select = 15;
/// Several times what a byte or a conversion takes.
constexpr std::uint32_t brief_reads = 2'000;
constexpr std::uint32_t capture_us = 10;
/// The clock wraps three seconds after every start, where a mistake would be seen at once.
constexpr std::uint32_t first_microsecond = -3'000'000U;

enum Mode : std::uint32_t { input, output, alternate, analog };

void set_mode(const Port& port, int first, int last, Mode mode) {
  for (int pin = first; pin <= last; ++pin) {
    port.pupdr.set_field(2 * pin, 2, mode == input ? 2 : 0);
    port.moder.set_field(2 * pin, 2, mode);
  }
}

void connect(const Port& port, int first, int last, std::uint32_t function) {
  for (int pin = first; pin <= last; ++pin) {
    (pin < 8 ? port.afrl : port.afrh).set_field(4 * (pin % 8), 4, function);
    port.ospeedr.set_field(2 * pin, 2, 1);
  }
  set_mode(port, first, last, alternate);
}

void start_pins() {
  port_e.bsrr.write(0xFFFF0000);
  set_mode(port_e, 0, 15, output);
  set_mode(port_d, 0, 15, input);
  set_mode(port_b, 8, 15, input);
  set_mode(port_a, 0, 7, analog);
  set_mode(port_b, 0, 1, analog);
  set_mode(port_c, 0, 4, analog);
  port_a.bsrr.write(bit(chip_select));
  set_mode(port_a, chip_select, chip_select, output);
  connect(port_b, 3, 5, 5);    // SPI1
  connect(port_a, 9, 9, 7);    // USART1 TX. Its RX is not connected to anything.
  connect(port_a, 11, 12, 9);  // CAN1
  connect(port_b, 6, 6, 2);    // TIM4 channel 1
  connect(port_c, 6, 6, 2);    // TIM3 channel 1
}

void start_timer(const Timer& timer, std::uint32_t divider, std::uint32_t count) {
  timer.psc.write(divider - 1);
  timer.egr.write(1);
  timer.cnt.write(count);
  timer.cr1.write(1);
}

void start_timers(const Clocks& clocks) {
  const std::uint32_t per_us = clocks.timer_hz / 1'000'000;
  start_timer(tim2, per_us, first_microsecond);

  tim3.ccmr1.write(0xF1);         // Channel 1 is a filtered input...
  tim3.smcr.write(5U << 4 | 7U);  // ...and the counter's clock.
  start_timer(tim3, 1, 0);

  tim4.ccmr1.write(0x02F1);       // Channels 1 and 2 both watch input 1:
  tim4.ccer.write(0x31);          // one takes its rising edge and one its falling.
  tim4.smcr.write(5U << 4 | 4U);  // The rising edge also restarts the counter.
  start_timer(tim4, per_us * capture_us, 0);
}

}  // namespace

Stm32Hal::Stm32Hal(const Hardware& hardware, const Clocks& clocks) {
  rcc::ahb1enr.set(0x1F);                       // Ports A to E
  rcc::ahb2enr.set(bit(6));                     // RNG
  rcc::apb1enr.set(bit(25) | 7U);               // CAN1, TIM2 to TIM4
  rcc::apb2enr.set(bit(12) | bit(8) | bit(4));  // SPI1, ADC1, USART1
  rcc::apb2enr.read();  // A peripheral needs two clocks before its first use.
  start_pins();
  start_timers(clocks);

  const std::uint32_t spi_mode = hardware.monitor == MonitorChip::bq76pl536a ? 1 : 3;
  const std::uint32_t spi_divider = clocks.from_crystal ? 6 : 3;  // 656 kHz, or 1 MHz
  spi1::cr1.write(bit(9) | bit(8) | spi_divider << 3 | bit(2) | spi_mode);
  spi1::cr1.set(bit(6));

  adc1::ccr.write(1U << 16);      // 21 MHz
  adc1::smpr1.write(0x02492492);  // 28 clocks of sampling on every channel
  adc1::smpr2.write(0x12492492);
  adc1::cr2.write(1);

  const auto baud = static_cast<std::uint32_t>(hardware.radio_baud);
  usart1::brr.write((clocks.apb2_hz + baud / 2) / baud);
  usart1::cr1.write(bit(13) | bit(3));  // The receiver is never enabled.
  rng::cr.write(bit(2));

  failed_.set(BoardPart::clock, !clocks.from_crystal);
  // Without the crystal its bit rate would be wrong, and it would disturb the whole bus.
  failed_.set(BoardPart::can, clocks.from_crystal && !start_can(hardware, clocks.apb1_hz));
}

std::uint32_t Stm32Hal::random() {
  if (rng::sr.await(1, 1, brief_reads)) return rng::dr.read();
  // The generator has no clock without the crystal. That boot must still be told from the last.
  failed_.set(BoardPart::random, !failed_.has(BoardPart::clock));
  Fingerprint noise;
  for (int i = 0; i < 32; ++i) noise.add(sample(car::Analog::current).value_or(0));
  return static_cast<std::uint32_t>(noise.value() >> 16);
}

std::uint32_t Stm32Hal::microseconds() { return tim2.cnt.read(); }

car::InputPins Stm32Hal::read_pins() {
  return car::InputPins::from_bits((port_d.idr.read() & 0xFFFF) | (port_b.idr.read() & 0xFF00)
                                                                      << 8);
}

void Stm32Hal::write_pins(car::OutputPins high) {
  port_e.bsrr.write(~high.bits() << 16 | high.bits());
}

std::optional<std::int32_t> Stm32Hal::sample(car::Analog channel) {
  adc1::sqr3.write(static_cast<std::uint32_t>(channel));
  std::uint32_t sum = 0;
  for (int i = 0; i < car::conversions_per_sample; ++i) {
    adc1::cr2.write(bit(30) | 1U);
    if (!adc1::sr.await(bit(1), bit(1), brief_reads)) return std::nullopt;
    sum += adc1::dr.read();
  }
  return static_cast<std::int32_t>(sum);
}

std::optional<car::Pulse> Stm32Hal::captured_pulse() {
  if (!tim4.sr.has(bit(1))) return std::nullopt;
  return car::Pulse{tim4.ccr1.read() * capture_us, tim4.ccr2.read() * capture_us};
}

std::uint16_t Stm32Hal::wheel_pulses() { return static_cast<std::uint16_t>(tim3.cnt.read()); }

bool Stm32Hal::transfer(std::span<std::uint8_t> bytes) {
  port_a.bsrr.write(bit(chip_select + 16));
  bool in_time = true;
  for (std::uint8_t& byte : bytes) {
    spi1::dr.write(byte);
    in_time = spi1::sr.await(1, 1, brief_reads);
    if (!in_time) break;
    byte = static_cast<std::uint8_t>(spi1::dr.read());
  }
  in_time = in_time && spi1::sr.await(bit(7), 0, brief_reads);
  port_a.bsrr.write(bit(chip_select));
  // The monitors need chip select high for 3 µs between packets.
  for (int clocks = 0; clocks < 512; clocks += 8) asm volatile("nop\n nop\n nop\n nop\n nop\n nop");
  return in_time;
}

bool Stm32Hal::radio_put(std::uint8_t byte) {
  if (!usart1::sr.has(bit(7))) return false;
  usart1::dr.write(byte);
  return true;
}

}  // namespace packwatch::board
