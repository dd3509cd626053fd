#include <gmock/gmock.h>
#include <rapidcheck.h>

#include "common/text/link_address.h"
#include "ground/sources/can/adapter_formats.h"
#include "ground/sources/can/bridge_buses.h"
#include "ground/sources/can/slcan_replies.h"
#include "ground/sources/link/usb_identity.h"
#include "ground/sources/receiver/sequence_window.h"

namespace packwatch::ground {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;

Bytes bytes(const std::string& text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

TEST(Slcan, ReadsEveryDialectAndSkipsTheRest) {
  const std::string stream =
      "V1013\r\a\rt1232AA55\rz\rt1232aa55EA5F\r\nr1230\rT18FF50E51FF\r\x06x18FF50E51FF\rt12\rt8001A"
      "A\rt1232AA5G\rd1239000000000000000000000007\r";
  const BusFrame standard{0x123, false, 2, {0xAA, 0x55}};
  const BusFrame extended{0x18FF50E5, true, 1, {0xFF}};
  BusFrame flexible{0x123, false, 12};
  flexible.data[11] = 7;
  EXPECT_THAT(SlcanReader{}.read(bytes(stream)),
              ElementsAre(standard, standard, extended, extended, flexible));
}

TEST(Slcan, RecoversAtTheNextLineAfterAnyNoise) {
  EXPECT_TRUE(rc::check([](const std::string& noise) {
    SlcanReader reader;
    reader.read(bytes(noise + "\r"));
    RC_ASSERT(reader.read(bytes("t0010\r")).size() == 1U);
  }));
}

TEST(Slcan, OpensAtTheRightRate) {
  EXPECT_EQ(slcan_opening(500'000, false), "\rC\rS6\rO\r");
  EXPECT_EQ(slcan_opening(250'000, true), "\rC\rS5\rM1\rL\rO\r");
  EXPECT_FALSE(slcan_opening(57'600, false));
}

TEST(Slcan, ListenOnlyIsBelievedOnlyWhenTheAdapterSaysSo) {
  const auto warning = [](const std::string& replies, bool listen_only = true) {
    SlcanReplies adapter{listen_only};
    adapter.read(bytes(replies));
    return adapter.warning();
  };
  EXPECT_EQ(warning("\a\a\r\a\r\a"), "");  // A USBtin.
  EXPECT_EQ(warning("t0010\r\n\r\r\a\rt1232AA55\r\n\at0010\r"), "");
  EXPECT_THAT(warning("t0010\rt0010\r"), HasSubstr("did not confirm"));  // A CANable.
  EXPECT_THAT(warning("\r\r\r\r\r\r"), HasSubstr("did not confirm"));
  EXPECT_THAT(warning("\a\a\x06\a\a\x06"), HasSubstr("refused listen-only"));
  EXPECT_THAT(warning("\a\a\a\a\a\a"), HasSubstr("refused to open"));
  EXPECT_THAT(warning("\a\a\a\a", false), HasSubstr("refused to open"));
  EXPECT_EQ(warning("\a\a\r\r", false), "");
  EXPECT_EQ(warning("", false), "");
}

TEST(Tritium, OneBusIsFollowedAndTheOthersAreNamed) {
  const std::string frame = "\0bridge1\0\0\x04\x03\0\x02\x11\x22\0\0\0\0\0\0"s;
  const std::string on_13 = "\0Tritium"s + frame;
  const std::string on_269 = "\0Tri\xFD\xD6\x01\x0D"s + frame;
  BridgeBuses first_heard{std::nullopt};
  first_heard.read(bytes("\0Tritiun\0bridge2\0\0\0\0\x80\x08heartbea"s));
  EXPECT_EQ(first_heard.read(bytes(on_13)).size(), 1);
  EXPECT_EQ(first_heard.read(bytes("\0Tri\xFD\xD6\0\x0D"s + frame)).size(), 1);
  EXPECT_EQ(first_heard.warning(), "");
  EXPECT_EQ(first_heard.read(bytes(on_269)).size(), 0);
  EXPECT_THAT(first_heard.warning(), HasSubstr("Following bus 13, and ignoring bus 269. ?bus=269"));

  BridgeBuses chosen{parse_link_address("tritium:127.0.0.1?bus=269").bus};
  EXPECT_EQ(chosen.read(bytes(on_13)).size(), 0);
  EXPECT_THAT(chosen.warning(), HasSubstr("bus 269, which is silent"));
  EXPECT_EQ(chosen.read(bytes(on_269)).size(), 1);
  EXPECT_EQ(chosen.warning(), "");
  EXPECT_EQ(chosen.detail(), "ignoring bus 13");
}

TEST(Tritium, ReadsBothVersionsAndSkipsHeartbeats) {
  const std::string records = "\0\0\0\0\x80\x08heartbea"s +
                              "\0\0\x04\x03\0\x02\x11\x22\0\0\0\0\0\0"s +
                              "\0\0\x01\0\0\x09tooolong"s + "\0\0"s;
  for (const std::string& header : {"\0Tritium\0bridge1"s, "\0Tri\xFD\xD6\0\x0D\0bridge1"s}) {
    EXPECT_THAT(parse_tritium(bytes(header + records)),
                ElementsAre(BusFrame{0x403, false, 2, {0x11, 0x22}}));
  }
  EXPECT_TRUE(parse_tritium(bytes("\0Another\0bridge1"s + records)).empty());
}

TEST(SequenceWindow, CountsLossWhateverTheOrderAndTheDuplicates) {
  SequenceWindow window;
  for (const std::uint32_t sequence : {10U, 14U, 12U, 9U}) EXPECT_TRUE(window.hear(1, sequence));
  for (const std::uint32_t sequence : {10U, 14U, 12U, 9U}) EXPECT_FALSE(window.hear(1, sequence));
  EXPECT_EQ(window.lost(), 2);
  EXPECT_TRUE(window.hear(2, 10));
  EXPECT_EQ(window.lost(), 2);
}

TEST(UsbIdentity, FindsTheAdapterUnderANewNameAndNotItsTwin) {
  const UsbPort twin{"/dev/ttyUSB1", 0x10C4, 0xEA60, "0001"};
  UsbIdentity adapter;
  adapter.opened("/dev/ttyUSB0", {{"/dev/ttyUSB0", 0x10C4, 0xEA60, "0001"}, twin});
  EXPECT_EQ(adapter.path_now("/dev/ttyUSB0", {twin}), "/dev/ttyUSB0");
  EXPECT_EQ(adapter.path_now("/dev/ttyUSB0", {twin, {"/dev/ttyUSB2", 0x10C4, 0xEA60, "0001"}}),
            "/dev/ttyUSB2");
}

TEST(LinkAddress, CanAndMqttFormsAreTakenApart) {
  const LinkAddress can = parse_link_address("can:can0@250000?listen-only&id=0x6F0");
  EXPECT_TRUE(can.target == "can0" && can.bit_rate == 250000 && can.listen_only &&
              can.can_id == 0x6F0U);
  const LinkAddress mqtt = parse_link_address("mqtts://crew@[::1]/car/7?ca=/a/b.crt");
  EXPECT_TRUE(mqtt.target == "::1" && mqtt.port == 8883 && mqtt.user == "crew" &&
              mqtt.topic == "car/7" && mqtt.ca_file == "/a/b.crt");
  for (const char* const text :
       {"mqtt://crew:secret@localhost/t", "mqtt://localhost", "can:can0?loud", "can:can0?id=0x",
        "tcp:localhost", "can:can0?bus=1", "tritium:127.0.0.1?bus=65536"}) {
    EXPECT_THROW(parse_link_address(text), BadLinkAddress) << text;
  }
}

}  // namespace
}  // namespace packwatch::ground
