#pragma once

#include "base/byte_source.hpp"

namespace geodrape::net {

class Client;

/// See Network::openUrl.
std::shared_ptr<const ByteSource> openRemoteFile(std::shared_ptr<Client> client, const std::string& url);

}  // namespace geodrape::net
