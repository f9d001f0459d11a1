#include <lumr/tiles/features/findings.hpp>

#include <fmt/format.h>
#include <tuple>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/tiles/domain/in_words.hpp>

namespace lumr::features {
namespace {

bool comes_before(const Position& a, const Position& b) {
    return std::tie(a[2], a[1], a[0]) < std::tie(b[2], b[1], b[0]);
}

template <class Key>
void keep_first(std::map<Key, std::pair<Position, std::string>>& firsts, const Key& key, const Position& place,
                std::string_view cause) {
    const auto [known, is_new] = firsts.try_emplace(key);
    if (is_new || comes_before(place, known->second.first)) known->second = {place, std::string(cause)};
}

}  // namespace

Findings::Key Findings::key_of(std::string_view source, std::string_view trouble, const Position& place) const {
    return {fmt::format("{1}{0}{2}{0}", '\0', source.substr(0, source.find('\0')), trouble),
            tessellation_.number_of(tessellation_.place_at(place).value())};
}

void Findings::note(std::string_view source, std::string_view trouble, const Position& place, std::string_view cause) {
    const Key key = key_of(source, trouble, place);
    const std::scoped_lock lock(mutex_);
    keep_first(firsts_, key, place, cause);
}

bool Findings::knows(std::string_view source, std::string_view trouble, const Position& place) const {
    const Key key = key_of(source, trouble, place);
    const std::scoped_lock lock(mutex_);
    const auto known = firsts_.find(key);
    return known != firsts_.end() && !comes_before(place, known->second.first);
}

void Findings::include(const Findings& other) {
    const std::scoped_lock lock(mutex_);
    for (const auto& [key, first] : other.firsts_) keep_first(firsts_, key, first.first, first.second);
}

void Findings::add_to(Unresolved& unresolved, const Communicator& ranks) const {
    std::string texts;
    std::vector<Position> places;
    for (const auto& [key, first] : firsts_) {
        texts += key.first + first.second + '\0';
        places.push_back(first.first);
    }
    texts = gather_all(ranks, std::move(texts));
    const auto next_text = [start = texts.c_str()]() mutable {
        std::string text = start;
        start += text.size() + 1;
        return text;
    };
    std::map<std::array<std::string, 2>, std::pair<Position, std::string>> overall;
    for (auto read = next_text; const Position& place : gather_all(ranks, std::move(places))) {
        const std::array<std::string, 2> source_and_trouble{read(), read()};
        keep_first(overall, source_and_trouble, place, read());
        unresolved.places.push_back(place);
    }
    for (const auto& [what, first] : overall) {
        const auto& [place, cause] = first;
        unresolved.warnings.push_back(fmt::format("{}: near {}, {}{}{}", what[0],
                                                  in_words(place, tessellation_.dimension(), 6), what[1],
                                                  cause.empty() ? "" : ", because ", cause));
    }
}

}  // namespace lumr::features
