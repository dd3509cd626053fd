#pragma once

#include <array>
#include <memory>
#include <span>
#include <string>

#include "car/sim/emulator/peripherals.h"

struct uc_struct;
struct uc_context;

namespace packwatch::sim {

/// Unicorn's Cortex-M4, with the STM32F405's flash and RAM. It counts a block of instructions as
/// the block begins.
class Core {
 public:
  enum class Stop : std::uint8_t { asleep, fault, out_of_time };
  using Lease = std::unique_ptr<Core, void (*)(Core*)>;

  /// A core with fresh registers and counts. Translating the code takes as long as running it for a
  /// second, so this is one that has run the same code before, if this thread has one to spare.
  static Lease lease(std::string flash);

  /// Goes to that entry of the vector table, with an empty stack.
  void enter(std::size_t vector);
  Stop run(Peripherals& peripherals, std::int64_t most_instructions);

  std::int64_t instructions() const { return instructions_; }
  /// The RAM below the top of the stack.
  std::span<const std::uint8_t> stack() const;

  std::int64_t clock = 0;  ///< Each instruction adds one.
  alignas(8) std::array<std::uint8_t, 0x20000> ram{};

 private:
  static constexpr std::size_t code_size = 0x20000;

  struct Block {
    std::uint16_t size = 0;
    std::uint16_t instructions = 0;
  };

  Core();
  void map_ram();
  template <std::uint32_t Base>
  void map_peripherals(std::size_t size);

  bool translations_hold_for(const std::string& code) const;
  void load(std::string code);
  template <class T>
  T code_at(std::size_t offset) const;

  static void on_block(uc_struct* engine, std::uint64_t address, std::uint32_t size, void* self);
  void measure_and_count(std::size_t offset, std::size_t size);
  void count(int instructions);

  std::int64_t instructions_ = 0;
  std::int64_t stop_at_ = 0;
  std::array<Block, code_size / 2> blocks_{};  ///< Those that have run, by where they begin.
  std::string code_;
  Peripherals* peripherals_ = nullptr;
  std::uint32_t pc_ = 0;
  std::shared_ptr<uc_struct> engine_;
  std::shared_ptr<uc_context> fresh_registers_;
};

}  // namespace packwatch::sim
