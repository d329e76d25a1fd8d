"""Earthquake response of reinforced-concrete buildings. Everything outside `__all__` is private."""

import lazy_loader

__version__ = "0.1.0"

# The API is listed in __init__.pyi, and each name loads on first use, so that the command starts at once.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
