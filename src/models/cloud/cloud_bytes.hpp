#pragma once

#include <stdexcept>
#include <string>
#include <type_traits>

#include "base/bytes.hpp"

namespace geodrape::models {

/// A cloud's index file is corrupt. A caller that knows the file's name turns this into an InputError.
class DamagedIndex : public std::runtime_error {
public:
    DamagedIndex() : std::runtime_error("the cloud's index is damaged") {}
};

template <class Value>
void putValue(Bytes& out, const Value& value) {
    static_assert(std::is_trivially_copyable_v<Value>);
    out.resize(out.size() + sizeof value);
    storeLittle(out.data() + out.size() - sizeof value, value);
}

inline void putText(Bytes& out, std::string_view text) {
    putValue(out, static_cast<uint32_t>(text.size()));
    out.insert(out.end(), text.begin(), text.end());
}

/// Reads back what putValue and putText wrote. Throws DamagedIndex past the end.
class IndexCursor {
public:
    explicit IndexCursor(ByteSpan bytes) : rest_(bytes) {}

    ByteSpan bytes(size_t count) {
        if (count > rest_.size()) throw DamagedIndex();
        const ByteSpan taken = rest_.first(count);
        rest_ = rest_.subspan(count);
        return taken;
    }
    template <class Value>
    Value value() {
        return loadLittle<Value>(bytes(sizeof(Value)).data());
    }
    std::string text() { return std::string(asText(bytes(value<uint32_t>()))); }

private:
    ByteSpan rest_;
};

}  // namespace geodrape::models
