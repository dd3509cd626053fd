#include "common/frame.h"

#include <gtest/gtest.h>
#include <rapidcheck.h>

namespace packwatch {
namespace {

using Buffer = std::vector<std::uint8_t>;

std::vector<Buffer> packets_in(Bytes stream, FrameReader& reader) {
  std::vector<Buffer> packets;
  for (const std::uint8_t byte : stream) {
    if (const auto packet = reader.push(byte)) packets.emplace_back(packet->begin(), packet->end());
  }
  return packets;
}

TEST(Crc32, MatchesTheStandardCheckValue) {
  const Buffer digits{'1', '2', '3', '4', '5', '6', '7', '8', '9'};
  EXPECT_EQ(crc32(digits), 0xCBF43926);
}

TEST(Frame, APacketSurvivesWhateverNoiseComesBeforeIt) {
  EXPECT_TRUE(rc::check([](const Buffer& noise, Buffer packet) {
    packet.resize(*rc::gen::inRange<std::size_t>(1, max_packet_size + 1));
    FrameReader reader;
    RC_ASSERT(packets_in(noise, reader).empty());
    RC_ASSERT(packets_in(make_frame(packet), reader) == std::vector<Buffer>(1, packet));
  }));
}

TEST(Frame, EveryFlippedBitIsCaughtAndCounted) {
  const Frame sound = make_frame(Buffer{1, 0, 0, 255, 7, 0});
  for (std::size_t bit = 8; bit < (sound.size() - 1) * 8; ++bit) {
    Frame damaged = sound;
    damaged[bit / 8] ^= static_cast<std::uint8_t>(1 << bit % 8);
    FrameReader reader;
    EXPECT_TRUE(packets_in(damaged, reader).empty());
    EXPECT_GT(reader.bad_frames(), 0);
  }
}

TEST(Frame, TheLongestPacketFitsAndALongerOneIsRefused) {
  EXPECT_EQ(make_frame(Buffer(max_packet_size, 0xFF)).size(), max_frame_size);
  EXPECT_TRUE(make_frame(Buffer(max_packet_size + 1, 0xFF)).empty());
}

}  // namespace
}  // namespace packwatch
