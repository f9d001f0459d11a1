#include <lumr/core/transport.hpp>

#include <cmath>
#include <limits>
#include <string>

#include <lumr/core/error.hpp>
#include <lumr/core/sparse_lu.hpp>

namespace lumr {
namespace {

class SingleProcess final : public Transport {
public:
    [[nodiscard]] int rank() const override { return 0; }
    [[nodiscard]] int size() const override { return 1; }
    [[nodiscard]] int cores() const override { return std::numeric_limits<int>::max(); }
    [[nodiscard]] std::unique_ptr<Operator> factor_together(
        int size, const std::vector<SparseMatrix::Entry>& entries) const override {
        return std::make_unique<SparseLu>(SparseMatrix(size, size, entries));
    }
    void sum(std::span<std::int64_t> /*values*/) const override {}
    [[nodiscard]] std::vector<std::byte> gather_all(std::span<const std::byte> mine) const override {
        return {mine.begin(), mine.end()};
    }
    [[nodiscard]] std::vector<std::vector<std::int64_t>> swap_lists(
        const std::vector<std::vector<std::int64_t>>& lists) const override {
        return lists;
    }
    void exchange(std::span<const Message> /*sends*/, std::span<const Message> /*receives*/,
                  const std::function<void()>& meanwhile) const override {
        meanwhile();
    }
};

/// Runs `work`; returns nothing if all went well, else a letter for the kind of error, its message and a NUL.
std::string failure_of(const std::function<void()>& work) {
    const auto encoded = [](char kind, const char* message) {
        return std::string(1, kind).append(message).append(1, '\0');
    };
    try {
        work();
        return {};
    } catch (const InputError& error) {
        return encoded('i', error.what());
    } catch (const ResourceError& error) {
        return encoded('r', error.what());
    } catch (const ZeroPivotError& error) {
        return encoded('z', error.what());
    } catch (const std::bad_alloc&) {
        return encoded('r', "out of memory");
    } catch (const std::exception& error) {
        return encoded('e', error.what());
    }
}

}  // namespace

Communicator::Communicator() : transport_(std::make_shared<SingleProcess>()) {}

Communicator::Communicator(std::shared_ptr<const Transport> transport) : transport_(std::move(transport)) {}

int Communicator::rank() const {
    return transport_->rank();
}

int Communicator::size() const {
    return transport_->size();
}

std::int64_t sum_over_ranks(const Communicator& communicator, std::int64_t mine) {
    communicator.transport().sum({&mine, 1});
    return mine;
}

double max_over_ranks(const Communicator& communicator, double mine) {
    for (const double other : gather_all(communicator, std::vector{mine})) {
        if (other > mine || std::isnan(other)) mine = other;
    }
    return mine;
}

void collectively(const Communicator& communicator, const std::function<void()>& work) {
    if (communicator.size() == 1) return work();
    const std::string failures = gather_all(communicator, failure_of(work));
    if (failures.empty()) return;
    const char* message = &failures[1];
    if (failures[0] == 'i') throw InputError(message);
    if (failures[0] == 'r') throw ResourceError(message);
    if (failures[0] == 'z') throw ZeroPivotError(message);
    throw Error(message);
}

}  // namespace lumr
