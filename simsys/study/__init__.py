"""A folder for each kind of study, with its file's keys, its analysis and its report."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
