// The content of a file that a problem names, read when it is first asked for, from any thread.
#pragma once

#include <mutex>
#include <optional>
#include <string>

#include <lumr/core/error.hpp>

namespace lumr {

template <class Content>
class ReadOnce {
public:
    /// The errors of `read` gain `where`, the place that names the file.
    template <class Read>
    const Content& get(const std::string& where, const Read& read) {
        const std::scoped_lock lock(mutex_);
        try {
            if (!content_) content_ = read();
            return *content_;
        } catch (const InputError& error) {
            throw InputError(where + ": " + error.what());
        } catch (const ResourceError& error) {
            throw ResourceError(where + ": " + error.what());
        }
    }

private:
    std::mutex mutex_;
    std::optional<Content> content_;
};

}  // namespace lumr
