"""The public Python interface: what the commands do, as functions.

These names, and those of `relopt.plugins`, keep working from release to release. Every other
module is private. `__init__.pyi` lists them; each is loaded on first use, so `--help` is quick.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
