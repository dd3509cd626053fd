#include "car/sim/emulator/core.h"

#include <unicorn/unicorn.h>

#include <algorithm>
#include <cstring>
#include <stdexcept>
#include <vector>

#include "car/sim/emulator/image.h"

namespace packwatch::sim {
namespace {

constexpr std::uint16_t wfi = 0xBF30;

void check(uc_err error) {
  if (error != UC_ERR_OK) throw std::runtime_error(std::string("Unicorn: ") + uc_strerror(error));
}

}  // namespace

Core::Lease Core::lease(std::string flash) {
  thread_local std::unique_ptr<Core> spare;
  flash.resize(code_size, '\xFF');
  const bool reused = spare && spare->translations_hold_for(flash);
  Lease core{reused ? spare.release() : new Core, [](Core* done) { spare.reset(done); }};
  core->load(std::move(flash));
  return core;
}

Core::Core() {
  uc_engine* engine = nullptr;
  // With UC_MODE_MCLASS, Unicorn 2.0 makes a Cortex-M33 whichever model is asked for.
  check(uc_open(UC_ARCH_ARM, UC_MODE_THUMB, &engine));
  engine_.reset(engine, uc_close);
  check(uc_ctl_set_cpu_model(engine, UC_CPU_ARM_CORTEX_M4));

  // Three regions lie each side of RAM, since Unicorn bisects its list of them at every store.
  check(uc_mem_map(engine, Image::flash_start, code_size, UC_PROT_READ | UC_PROT_EXEC));
  map_peripherals<Peripherals::latch_start>(0x20000);
  map_peripherals<Peripherals::latch_start + 0x20000>(0x20000);
  map_ram();
  map_peripherals<0x40000000>(0x30000);
  map_peripherals<0x50060000>(0x1000);
  map_peripherals<0xE000E000>(0x1000);
  uc_hook hook = 0;
  check(uc_hook_add(engine, &hook, UC_HOOK_BLOCK, reinterpret_cast<void*>(on_block), this, 1, 0));

  uc_context* registers = nullptr;
  check(uc_context_alloc(engine, &registers));
  fresh_registers_.reset(registers, uc_context_free);
  check(uc_context_save(engine, registers));
}

// Unicorn checks each store to writable memory for changed code, slowly. So RAM is read-only to it:
// loads stay within its translated code, and it hands each store to the hook.
void Core::map_ram() {
  constexpr std::size_t ram_end = Image::ram_start + sizeof ram;
  const uc_cb_eventmem_t store = [](uc_engine*, uc_mem_type, std::uint64_t address, int size,
                                    std::int64_t value, void* bytes) {
    if (address + static_cast<unsigned>(size) > ram_end) return false;
    std::uint8_t* const to = static_cast<std::uint8_t*>(bytes) + (address - Image::ram_start);
    if (size == 4) {
      std::memcpy(to, &value, 4);
    } else {
      for (int i = 0; i < size; ++i) to[i] = static_cast<std::uint8_t>(value >> 8 * i);
    }
    return true;
  };
  uc_engine* const engine = engine_.get();
  // uc_mem_map_ptr's own permissions do not turn that check off. uc_mem_protect's do.
  check(uc_mem_map_ptr(engine, Image::ram_start, ram.size(), UC_PROT_ALL, ram.data()));
  check(uc_mem_protect(engine, Image::ram_start, ram.size(), UC_PROT_READ));
  uc_hook hook = 0;
  check(uc_hook_add(engine, &hook, UC_HOOK_MEM_WRITE_PROT, reinterpret_cast<void*>(store),
                    ram.data(), Image::ram_start, ram_end - 1));
}

template <std::uint32_t Base>
void Core::map_peripherals(std::size_t size) {
  const auto read = [](uc_engine*, std::uint64_t offset, unsigned, void* self) -> std::uint64_t {
    return static_cast<Core*>(self)->peripherals_->read(Base + static_cast<std::uint32_t>(offset));
  };
  const auto write = [](uc_engine*, std::uint64_t offset, unsigned, std::uint64_t value,
                        void* self) {
    static_cast<Core*>(self)->peripherals_->write(Base + static_cast<std::uint32_t>(offset),
                                                  static_cast<std::uint32_t>(value));
  };
  check(uc_mmio_map(engine_.get(), Base, size, read, this, write, this));
}

bool Core::translations_hold_for(const std::string& code) const {
  if (peripherals_ != nullptr) return false;  // An exception came through Unicorn as it ran.
  for (std::size_t at = 0; at < code_size; at += 2) {
    const std::size_t size = blocks_[at / 2].size;
    if (size != 0 && code.compare(at, size, code_, at, size) != 0) return false;
  }
  return true;
}

void Core::load(std::string code) {
  code_ = std::move(code);
  check(uc_mem_write(engine_.get(), Image::flash_start, code_.data(), code_size));
  check(uc_context_restore(engine_.get(), fresh_registers_.get()));
  clock = instructions_ = 0;
}

template <class T>
T Core::code_at(std::size_t offset) const {
  T value{};
  if (offset + sizeof value <= code_.size())
    std::memcpy(&value, code_.data() + offset, sizeof value);
  return value;
}

std::span<const std::uint8_t> Core::stack() const {
  const std::size_t top = code_at<std::uint32_t>(0) - Image::ram_start;
  return std::span{ram}.first(std::min(top, ram.size()));
}

void Core::enter(std::size_t vector) {
  const auto top = code_at<std::uint32_t>(0);
  check(uc_reg_write(engine_.get(), UC_ARM_REG_SP, &top));
  pc_ = code_at<std::uint32_t>(4 * vector);
}

Core::Stop Core::run(Peripherals& peripherals, std::int64_t most_instructions) {
  stop_at_ = instructions_ + most_instructions;
  peripherals_ = &peripherals;
  const uc_err error = uc_emu_start(engine_.get(), pc_ | 1, 0, 0, 0);
  peripherals_ = nullptr;
  check(uc_reg_read(engine_.get(), UC_ARM_REG_PC, &pc_));
  if (error != UC_ERR_OK) return Stop::fault;
  return code_at<std::uint16_t>(pc_ - Image::flash_start - 2) == wfi ? Stop::asleep
                                                                     : Stop::out_of_time;
}

// This runs every few instructions, so its usual path makes no call.
void Core::on_block(uc_engine* /*engine*/, std::uint64_t address, std::uint32_t size, void* self) {
  Core& core = *static_cast<Core*>(self);
  const std::size_t offset = address - Image::flash_start;
  if (offset >= code_size) return core.count(1);
  const Block block = core.blocks_[offset / 2];
  if (block.size != size) return core.measure_and_count(offset, size);
  core.count(block.instructions);
}

[[gnu::noinline]] void Core::measure_and_count(std::size_t offset, std::size_t size) {
  Block& block = blocks_[offset / 2] = {static_cast<std::uint16_t>(size)};
  for (std::size_t at = offset; at < offset + size; ++block.instructions)
    at += code_at<std::uint16_t>(at) >= 0xE800 ? 4U : 2U;
  count(block.instructions);
}

void Core::count(int instructions) {
  instructions_ += instructions;
  clock += instructions;
  if (instructions_ > stop_at_) uc_emu_stop(engine_.get());
}

}  // namespace packwatch::sim
