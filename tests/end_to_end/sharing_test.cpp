// One station forwards to others, over loopback.
#include <gtest/gtest.h>

#include <QJsonDocument>
#include <QJsonObject>
#include <QNetworkDatagram>
#include <QScopeGuard>
#include <QTcpServer>
#include <QUdpSocket>

#include "common/net/direct.h"
#include "tests/support/running.h"

namespace packwatch::test {
namespace {

class Sharing : public testing::Test {
 protected:
  Running station(const std::string& name, const std::string& from,
                  const std::string& forward = "") {
    std::vector<std::string> arguments{"record", "--from", from, "--log", scratch.path(name)};
    if (!forward.empty()) arguments.insert(arguments.end(), {"--forward", forward});
    return {"packwatch-cli", arguments};
  }
  std::unique_ptr<Running> start_broker(const std::string& settings) {
    const std::string config = scratch.write(
        "broker.conf", "user root\nlog_type all\nlistener " + broker.substr(broker.find(':') + 1) +
                           " 127.0.0.1\n" + settings);
    auto running =
        std::make_unique<Running>("/usr/sbin/mosquitto", std::vector<std::string>{"-c", config});
    EXPECT_TRUE(running->says("running")) << running->errors();
    return running;
  }

  Scratch scratch;
  std::string radio = "udp:" + free_loopback_port();
  std::string broker = free_loopback_port();
};

TEST_F(Sharing, TwoStationsRecoverWhenTheBrokerRestartsAndRecordingNeverStops) {
  const std::string topic = "mqtt://" + broker + "/team/car";
  auto mosquitto = start_broker("allow_anonymous true\n");
  Running chase = station("chase.db", radio, topic);
  Running lead = station("lead.db", topic);
  Running pit = station("pit.db", topic);
  const auto share_a_trip = [&](int sensor) {
    ASSERT_TRUE(mosquitto->says("Sending CONNACK", 3) && mosquitto->says("Sending SUBACK", 2));
    simulate_a_trip(scratch, sensor, {"--to", radio});
    EXPECT_TRUE(trip_reaches(scratch.path("lead.db"), sensor) &&
                trip_reaches(scratch.path("pit.db"), sensor));
  };
  share_a_trip(1);

  mosquitto.reset();
  ASSERT_TRUE(lead.says("does not answer") && chase.says("does not answer"));
  simulate_a_trip(scratch, 2, {"--to", radio});
  EXPECT_TRUE(trip_reaches(scratch.path("chase.db"), 2));
  mosquitto = start_broker("allow_anonymous true\n");
  share_a_trip(3);
  EXPECT_EQ(lead.times_said("does not answer"), 1);
}

TEST_F(Sharing, ABrokersPresentFaultIsToldOnce) {
  Running pit = station("pit.db", "mqtt://" + broker + "/car");
  ASSERT_TRUE(pit.says("does not answer"));
  auto mosquitto = start_broker("allow_anonymous false\n");
  ASSERT_TRUE(mosquitto->says("Sending CONNACK", 3));
  EXPECT_EQ(pit.times_said("refused the login"), 1);
  EXPECT_EQ(pit.times_said("does not answer"), 1);
  mosquitto.reset();
  EXPECT_TRUE(pit.says("does not answer", 2));
}

TEST_F(Sharing, TlsAndAPasswordAreBothChecked) {
  const std::string certificate = scratch.path("broker.crt");
  const std::string key = scratch.path("broker.key");
  const auto make_certificate = [&](const std::string& path, const std::string& key_path) {
    run_program("/usr/bin/openssl",
                {"req", "-x509", "-newkey", "ed25519", "-nodes", "-subj", "/CN=broker", "-addext",
                 "subjectAltName=IP:127.0.0.1", "-keyout", key_path, "-out", path});
  };
  make_certificate(certificate, key);
  make_certificate(scratch.path("other.crt"), scratch.path("other.key"));
  run_program("/usr/bin/mosquitto_passwd",
              {"-c", "-b", scratch.path("users"), "crew", "sun shine"});
  const auto mosquitto = start_broker("password_file " + scratch.path("users") + "\ncertfile " +
                                      certificate + "\nkeyfile " + key + "\n");
  const std::string topic = "mqtts://crew@" + broker + "/car?ca=";

  setenv("XDG_CONFIG_HOME", scratch.path("").c_str(), 1);
  EXPECT_TRUE(station("a.db", topic + certificate).says("refused the login"));
  scratch.write("packwatch/mqtt-password", "sun shine\r\n");
  EXPECT_TRUE(station("b.db", topic + scratch.path("other.crt")).says("is not trusted"));
  Running pit = station("pit.db", topic + certificate);
  ASSERT_TRUE(mosquitto->says("Sending SUBACK"));
  simulate_a_trip(scratch, 1, {"--to", topic + certificate});
  EXPECT_TRUE(trip_reaches(scratch.path("pit.db"), 1));
}

TEST_F(Sharing, UdpFeedsAnotherStation) {
  const std::string onward = "udp:" + free_loopback_port();
  const Running lead = station("lead.db", onward);
  const Running chase = station("chase.db", radio, onward);
  simulate_a_trip(scratch, 1, {"--to", radio});
  EXPECT_TRUE(trip_reaches(scratch.path("lead.db"), 1));
}

TEST_F(Sharing, TheLaptopsProxyIsNeverAsked) {
  Direct<QTcpServer> proxy;
  ASSERT_TRUE(proxy.listen(QHostAddress::LocalHost));
  setenv("http_proxy", ("socks5://127.0.0.1:" + std::to_string(proxy.serverPort())).c_str(), 1);
  const QScopeGuard forget{[] { unsetenv("http_proxy"); }};
  const std::string onward = "udp:" + free_loopback_port();
  const Running lead = station("lead.db", onward);
  const Running chase = station("chase.db", radio, onward);
  simulate_a_trip(scratch, 1, {"--to", radio});
  EXPECT_TRUE(trip_reaches(scratch.path("lead.db"), 1));
  EXPECT_FALSE(proxy.waitForNewConnection(0));
}

TEST_F(Sharing, EveryJsonDatagramIsOneDocumentWithATimestamp) {
  Direct<QUdpSocket> plotter;
  ASSERT_TRUE(plotter.bind(QHostAddress::LocalHost));
  const Running chase =
      station("chase.db", radio, "json:127.0.0.1:" + std::to_string(plotter.localPort()));
  simulate_a_trip(scratch, 4, {"--to", radio});
  QJsonObject last;
  while (last["timestamp"].toDouble() < 2.9 && plotter.waitForReadyRead(10'000)) {
    last = QJsonDocument::fromJson(plotter.receiveDatagram().data()).object();
    ASSERT_TRUE(last["timestamp"].isDouble());
  }
  EXPECT_EQ(last["temp_c"].toObject()["4"].toDouble(), 51);
  EXPECT_TRUE(last["fault"].toBool());
}

}  // namespace
}  // namespace packwatch::test
