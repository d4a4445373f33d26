// Gazebo's transport on standard input and output, a message a line, in protobuf's JSON.
//   in:   hear TOPIC  |  send TOPIC TYPE JSON  |  call SERVICE TYPE JSON
//   out:  TOPIC JSON
#include <google/protobuf/util/json_util.h>
#include <gz/msgs/Factory.hh>
#include <gz/transport/Node.hh>

#include <iostream>
#include <map>
#include <mutex>
#include <sstream>

namespace json = google::protobuf::util;

constexpr unsigned int kCallTimeoutMs = 30000;

int main() {
  std::mutex printing;
  gz::transport::Node node;
  std::map<std::string, gz::transport::Node::Publisher> publishers;

  const auto print = [&](const char *bytes, size_t size, const gz::transport::MessageInfo &info) {
    const std::lock_guard<std::mutex> lock(printing);
    const auto message = gz::msgs::Factory::New(info.Type());
    std::string text;
    if (message->ParseFromArray(bytes, size) && json::MessageToJsonString(*message, &text).ok()) {
      std::cout << info.Topic() << ' ' << text << std::endl;
    }
  };

  for (std::string line; std::getline(std::cin, line);) {
    std::istringstream words(line);
    std::string verb, topic, type, text;
    words >> verb >> topic >> type;
    std::getline(words, text);
    if (verb == "hear") {
      node.SubscribeRaw(topic, print);
      continue;
    }
    const auto message = gz::msgs::Factory::New(type);
    if (!message || !json::JsonStringToMessage(text, message.get()).ok()) {
      std::cerr << "Not a " << type << ":" << text << std::endl;
      return 1;
    }
    if (verb == "call") {
      std::string reply;
      bool succeeded = false;
      node.RequestRaw(topic, message->SerializeAsString(), type, "gz.msgs.Boolean", kCallTimeoutMs, reply, succeeded);
      continue;
    }
    if (!publishers.count(topic)) publishers[topic] = node.Advertise(topic, type);
    publishers[topic].PublishRaw(message->SerializeAsString(), type);
  }
}
