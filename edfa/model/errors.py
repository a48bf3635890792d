"""The errors that users meet. Their messages are written for the person who gave the input."""


class InputError(ValueError):
    """Something that the user supplied cannot be used."""


class InstanceError(InputError):
    """An instance or a plan cannot be read, or describes something that cannot be routed."""


class SettingError(InputError):
    """An algorithm's name, one of its settings or a budget is not valid."""


class InfeasibleError(ValueError):
    """Routes that were offered as a solution did not pass the checker."""
