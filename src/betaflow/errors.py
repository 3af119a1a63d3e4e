"""The error that is the user's to fix."""


class InputError(ValueError):
    """Bad input. The message names the key, file or row and the cause, and is shown without a traceback."""
