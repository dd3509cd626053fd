#include <gtest/gtest.h>

#include "common/text/link_address.h"
#include "common/text/strings.h"
#include "common/text/text_file.h"

namespace packwatch {
namespace {

using namespace std::string_literals;

TEST(Text, EditorsEncodingsAllBecomeUtf8) {
  for (const std::string& saved : {"25 °C\n"s,
                                   "\xEF\xBB\xBF"
                                   "25 °C\r\n"s,
                                   "25 \xB0"
                                   "C\r"s,
                                   "\xFF\xFE"
                                   "2\0"
                                   "5\0 \0\xB0\0"
                                   "C\0\n\0"s}) {
    EXPECT_EQ(decode_text(saved), "25 °C\n");
  }
}

TEST(Text, NumbersKeepTheirSignBelowOne) {
  EXPECT_EQ(exact_number(-50_mA), "-0.050");
  EXPECT_EQ(with_unit(-52'449_mA), "-52.4 A");
  EXPECT_EQ(with_unit(-4_mA), "0.0 A");
}

TEST(Text, OnlyWholeFiniteNumbersParse) {
  EXPECT_EQ(parse_number("-1.5e1"), -15);
  for (const char* const text : {"", "3.6V", "inf", "nan", "1e999"}) {
    EXPECT_FALSE(parse_number(text)) << text;
  }
}

TEST(LinkAddress, EachFormIsTakenApart) {
  EXPECT_EQ(parse_link_address("file:a:b@c").target, "a:b@c");
  EXPECT_EQ(parse_link_address("udp:127.0.0.1:5005").port, 5005);
  EXPECT_EQ(parse_link_address("serial:/dev/ttyUSB0@115200").baud, 115200);
}

TEST(LinkAddress, MistakesAreRefused) {
  for (const char* const text :
       {"", "radio.bin", "file:", "udp:127.0.0.1", "udp:127.0.0.1:65536", "serial:/dev/x@fast"}) {
    EXPECT_THROW(parse_link_address(text), BadLinkAddress) << text;
  }
}

TEST(LinkAddress, ACanLinkIsNoticedWhileItIsBeingTyped) {
  for (const char* const text : {"can:", "slcan:/dev", "udp:127.0.0.1:5005 + tritium:"})
    EXPECT_TRUE(mentions_a_can_link(text)) << text;
  for (const char* const text : {"", "can", "file:scan:1"})
    EXPECT_FALSE(mentions_a_can_link(text)) << text;
}

}  // namespace
}  // namespace packwatch
