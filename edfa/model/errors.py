"""Errors that bad input causes. Their messages are written for the person who gave it."""


class InputError(ValueError):
    """Something that the user supplied cannot be used."""


class InstanceError(InputError):
    """An instance or a plan cannot be read, or describes something that cannot be routed."""


class SettingError(InputError):
    """An algorithm's name, one of its settings or a budget is not valid."""
