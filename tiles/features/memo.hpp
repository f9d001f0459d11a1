// What was dear to work out, kept for the next time that it is asked for.
#pragma once

#include <map>
#include <memory>
#include <mutex>

namespace lumr::features {

/// Several threads may use it at once. When it is full it keeps nothing more, which changes no result.
template <class Key, class Value>
class Memo {
public:
    /// `find()` gives the value if it is new, and `bytes_of(value)` what that holds on the heap.
    template <class Find, class BytesOf>
    std::shared_ptr<const Value> recall(const Key& key, const Find& find, const BytesOf& bytes_of) {
        std::unique_lock lock(mutex_);
        if (const auto known = values_.find(key); known != values_.end()) return known->second;
        lock.unlock();
        auto value = std::make_shared<const Value>(find());
        lock.lock();
        if (bytes_ < most_bytes && values_.emplace(key, value).second)
            bytes_ += sizeof(Key) + sizeof(Value) + bytes_of(*value);
        return value;
    }
    /// For a value that holds nothing there.
    template <class Find>
    std::shared_ptr<const Value> recall(const Key& key, const Find& find) {
        return recall(key, find, [](const Value& /*value*/) { return std::size_t{0}; });
    }

private:
    static constexpr std::size_t most_bytes = std::size_t{64} << 20;

    std::mutex mutex_;
    std::map<Key, std::shared_ptr<const Value>> values_;
    std::size_t bytes_ = 0;
};

}  // namespace lumr::features
