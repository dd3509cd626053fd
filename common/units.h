#pragma once

#include <compare>
#include <cstdint>
#include <string_view>

namespace packwatch {

/// How a whole number of counts reads as a physical value.
struct Unit {
  std::string_view symbol;
  std::int32_t counts = 1;  ///< Counts in one `symbol`.
  int decimals = 0;         ///< Decimals worth showing to a person.
};

inline constexpr Unit volt{"V", 1000, 3};
inline constexpr Unit ampere{"A", 1000, 1};
inline constexpr Unit celsius{"°C", 10, 1};
inline constexpr Unit km_per_hour{"km/h", 10, 0};
inline constexpr Unit percent{"%", 100, 0};
inline constexpr Unit second{"s", 1000, 1};
inline constexpr Unit kilohm{"kΩ", 1, 0};
inline constexpr Unit watt_hour{"Wh", 10, 0};
inline constexpr Unit plain_number{"", 1, 0};
inline constexpr Unit ampere_hour{"Ah", 1000, 1};

/// An integer that only mixes with others of its own unit.
template <const Unit& U, class Rep = std::int32_t>
struct Quantity {
  static constexpr const Unit& unit = U;

  Rep count = 0;

  /// The nearest quantity to `value`, given in volts, amperes, seconds and so on.
  static constexpr Quantity from_si(double value) {
    constexpr double widest = sizeof(Rep) > 4 ? 9e18 : 2e9;
    const double counts = value * U.counts;
    const double bounded = counts > widest ? widest : (counts < -widest ? -widest : counts);
    return {static_cast<Rep>(bounded < 0 ? bounded - 0.5 : bounded + 0.5)};
  }
  constexpr double si() const { return static_cast<double>(count) / U.counts; }

  constexpr auto operator<=>(const Quantity&) const = default;  // NOLINT(modernize-use-nullptr)
  constexpr Quantity operator-() const { return {-count}; }
  constexpr Quantity operator+(Quantity other) const { return {count + other.count}; }
  constexpr Quantity operator-(Quantity other) const { return {count - other.count}; }
  constexpr Quantity operator*(Rep factor) const { return {count * factor}; }
  constexpr Quantity operator/(Rep divisor) const { return {count / divisor}; }
  constexpr Quantity& operator+=(Quantity other) { return *this = *this + other; }
  constexpr Quantity magnitude() const { return count < 0 ? -*this : *this; }
};

using Millivolts = Quantity<volt>;
using Milliamps = Quantity<ampere>;  ///< Positive into the pack.
using Decicelsius = Quantity<celsius>;
using Speed = Quantity<km_per_hour>;
using Centipercent = Quantity<percent>;
using MilliampHours = Quantity<ampere_hour>;
using WattHours = Quantity<watt_hour>;
using Kilohms = Quantity<kilohm>;
using Millis = Quantity<second, std::int64_t>;

inline namespace literals {
constexpr Millivolts operator""_mV(unsigned long long n) { return {static_cast<int>(n)}; }
constexpr Milliamps operator""_mA(unsigned long long n) { return {static_cast<int>(n)}; }
constexpr Milliamps operator""_A(unsigned long long n) { return {static_cast<int>(n * 1000)}; }
constexpr Decicelsius operator""_degC(unsigned long long n) { return {static_cast<int>(n * 10)}; }
constexpr Speed operator""_kmh(unsigned long long n) { return {static_cast<int>(n * 10)}; }
constexpr Millis operator""_ms(unsigned long long n) { return {static_cast<std::int64_t>(n)}; }
constexpr Millis operator""_s(unsigned long long n) { return operator""_ms(n * 1000); }
}  // namespace literals

}  // namespace packwatch
