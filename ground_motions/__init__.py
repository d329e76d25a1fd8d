"""Ground motions: reading, measuring, processing and making acceleration records, all in SI."""

import lazy_loader

# The API is listed in __init__.pyi, and each name loads on first use.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
