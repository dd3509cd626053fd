#include "common/net/mqtt_client.h"

#include <fmt/core.h>
#include <mosquitto.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <utility>

#include "common/text/data_files.h"
#include "common/text/input_error.h"
#include "common/text/text_file.h"

namespace packwatch {
namespace {

constexpr int keep_alive_s = 5;
constexpr int poll_ms = 100;
constexpr int polls_to_connect = 50;
constexpr int subscription_refused = 0x80;
constexpr std::size_t most_unsent = 2000;

std::string password() {
  if (const char* const given = std::getenv("PACKWATCH_MQTT_PASSWORD")) return given;
  const std::string file = user_config_file("mqtt-password");
  const std::string text = std::filesystem::exists(file) ? read_text_file(file) : "";
  return text.substr(0, text.find('\n'));
}

constexpr const char* no_answer = "does not answer. Packwatch keeps trying.";

/// Of a CONNACK's return code: MQTT 3.1.1, table 3.1.
const char* refusal_text(int code) {
  switch (code) {
    case 3: return "is not taking clients just now. Packwatch keeps trying.";
    case 4:
    case 5:
      return "refused the login. Check the user, and the password in "
             "~/.config/packwatch/mqtt-password or PACKWATCH_MQTT_PASSWORD.";
    default: return "refused the connection. Let it take MQTT 3.1.1 clients of any identifier.";
  }
}

/// Of an attempt that the broker never answered.
const char* failure_text(int result) {
  switch (result) {
    case MOSQ_ERR_TLS:
      return "is not trusted. Check its name, and give its CA certificate with ?ca=FILE.";
    case MOSQ_ERR_EAI: return "cannot be found by that name. Check it, and the network.";
    case MOSQ_ERR_PROTOCOL:
      return "does not speak MQTT there. Check the port, and mqtt:// or mqtts://.";
    default: return no_answer;
  }
}

mosquitto* new_client(void* owner) {
  [[maybe_unused]] static const int started = mosquitto_lib_init();
  std::signal(SIGPIPE, SIG_IGN);
  return mosquitto_new(nullptr, true, owner);
}

}  // namespace

MqttClient::MqttClient(const LinkAddress& address, Handler on_message)
    : address_(address),
      on_message_(std::move(on_message)),
      client_(new_client(this), mosquitto_destroy) {
  const char* const topic = address_.topic.c_str();
  if ((on_message_ ? mosquitto_sub_topic_check(topic) : mosquitto_pub_topic_check(topic)) != 0) {
    throw InputError(address.text, 0, "that topic cannot be used", "Leave out + and #");
  }
  secure();
  mosquitto_threaded_set(client_.get(), true);
  mosquitto_int_option(client_.get(), MOSQ_OPT_TCP_NODELAY, 1);
  mosquitto_connect_callback_set(client_.get(), [](mosquitto*, void* self, int code) {
    static_cast<MqttClient*>(self)->on_connect(code);
  });
  mosquitto_subscribe_callback_set(
      client_.get(), [](mosquitto*, void* self, int, int count, const int* granted) {
        if (count > 0 && *granted == subscription_refused)
          static_cast<MqttClient*>(self)->complain("refused the topic. Let this user read it.");
      });
  mosquitto_publish_callback_set(client_.get(), [](mosquitto*, void* self, int) {
    auto& unsent = static_cast<MqttClient*>(self)->unsent_;
    if (unsent > 0) --unsent;
  });
  mosquitto_message_callback_set(client_.get(), [](mosquitto*, void* self,
                                                   const mosquitto_message* message) {
    // A retained message is old, and must not be taken for live.
    if (message->retain) return;
    static_cast<MqttClient*>(self)->on_message_({static_cast<const std::uint8_t*>(message->payload),
                                                 static_cast<std::size_t>(message->payloadlen)});
  });
  thread_ = std::jthread{[this](const std::stop_token& stop) { keep_connected(stop); }};
}

MqttClient::~MqttClient() = default;

void MqttClient::secure() {
  if (!address_.user.empty()) {
    mosquitto_username_pw_set(client_.get(), address_.user.c_str(), password().c_str());
  }
  if (!address_.tls) return;
  const std::string authority =
      address_.ca_file.empty() ? "/etc/ssl/certs/ca-certificates.crt" : address_.ca_file;
  if (mosquitto_tls_set(client_.get(), authority.c_str(), nullptr, nullptr, nullptr, nullptr) !=
      0) {
    throw InputError(authority, 0, "cannot be read",
                     "Name the broker's CA certificate with ?ca=FILE");
  }
}

void MqttClient::keep_connected(const std::stop_token& stop) {
  while (!stop.stop_requested()) {
    refusal_ = 0;
    int result = mosquitto_connect_async(client_.get(), address_.target.c_str(), address_.port,
                                         keep_alive_s);
    for (int polls = 0; result == MOSQ_ERR_SUCCESS && !stop.stop_requested();
         polls += connected_ ? 0 : 1) {
      result =
          polls < polls_to_connect ? mosquitto_loop(client_.get(), poll_ms, 1) : MOSQ_ERR_NO_CONN;
    }
    if (connected_.exchange(false)) {
      complain(no_answer);
    } else {
      complain(refusal_ != 0 ? refusal_text(refusal_) : failure_text(result));
    }
    for (int polls = 0; polls < 5 && !stop.stop_requested(); ++polls) {
      std::this_thread::sleep_for(std::chrono::milliseconds{poll_ms});
    }
  }
}

void MqttClient::on_connect(int code) {
  refusal_ = code;
  if (code != 0) return;
  if (on_message_) mosquitto_subscribe(client_.get(), nullptr, address_.topic.c_str(), 0);
  unsent_ = 0;
  connected_ = true;
  const std::scoped_lock held{mutex_};
  trouble_.clear();
}

void MqttClient::complain(const std::string& cause_and_remedy) {
  const std::scoped_lock held{mutex_};
  trouble_ = fmt::format("The broker at {} {}", address_.target, cause_and_remedy);
}

std::string MqttClient::trouble() const {
  const std::scoped_lock held{mutex_};
  return trouble_;
}

void MqttClient::publish(Bytes bytes) {
  if (!connected_ || unsent_ >= most_unsent) return;
  ++unsent_;
  if (mosquitto_publish(client_.get(), nullptr, address_.topic.c_str(),
                        static_cast<int>(bytes.size()), bytes.data(), 0, false) != 0)
    --unsent_;
}

}  // namespace packwatch
