"""The error that is the user's to fix."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Bad input. The message names the key, file or row and the cause, and is shown without a traceback."""


_CAUSES = {
    **dict.fromkeys(
        (errno.ENOSPC, errno.EDQUOT, errno.EFBIG), "The disk is full, or a quota is reached. Free some space"
    ),
    **dict.fromkeys(
        (errno.EACCES, errno.EPERM, errno.EROFS, errno.ENOTDIR), "Choose a folder that you can write to"
    ),
}


@contextmanager
def explained(place: object = "") -> Iterator[None]:
    """Turn a full disk or a forbidden folder into an InputError."""
    try:
        yield
    except OSError as error:
        if error.errno not in _CAUSES:
            raise
        cause = os.strerror(error.errno)
        raise InputError(
            f"cannot write {place or error.filename}: {cause}. {_CAUSES[error.errno]}, and run again."
        ) from None
