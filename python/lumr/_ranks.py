"""A communicator of mpi4py, as the library takes it."""

from typing import Any

from lumr._loading import core
from lumr.errors import InputError


def ranks_of(comm: Any) -> core.Ranks:
    """Without one, each process solves on its own."""
    if comm is None:
        return core.Ranks()
    if not hasattr(comm, "py2f"):
        raise InputError(f"comm must be a communicator of mpi4py, such as MPI.COMM_WORLD, not {type(comm).__name__}")
    # Its handle means something only to the MPI that made it. If lumr has another, that one is not running.
    return core.Ranks(comm.py2f())
