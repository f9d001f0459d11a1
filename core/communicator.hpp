// The group of processes that share a solve.
#pragma once

#include <memory>

namespace lumr {

class Transport;

/// A handle to a group of ranks. The default is this process alone, which involves no MPI.
class Communicator {
public:
    Communicator();
    explicit Communicator(std::shared_ptr<const Transport> transport);

    [[nodiscard]] int rank() const;
    [[nodiscard]] int size() const;

    /// What carries the messages; for the library's own use.
    [[nodiscard]] const Transport& transport() const { return *transport_; }

private:
    std::shared_ptr<const Transport> transport_;
};

}  // namespace lumr
