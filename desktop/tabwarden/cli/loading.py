"""Shortens the start of the controller, the window and each command."""

import atexit
import gc
import sys
import warnings


def load_quickly() -> None:
    """Call it before the heavy imports."""
    # Importing makes many objects and no garbage. Rarer collections also mean fewer stalls later.
    gc.set_threshold(20_000)
    # Nor need the end of the process walk them all.
    atexit.register(gc.freeze)
    # httpx loads its own command line, and with it rich and pygments, unless that import fails.
    sys.modules.setdefault("httpx._main", None)  # type: ignore[arg-type]
    # FastAPI loads all of pydantic 1 only to see that no model of ours is one of its.
    sys.modules.setdefault("pydantic.v1", None)  # type: ignore[arg-type]

    from pydantic import BaseModel

    # Set on the base so that it covers FastAPI's OpenAPI models too. A process uses few of ours.
    BaseModel.model_config["defer_build"] = True
    # FastAPI silences this about its own fields, but only for a schema that is built at once.
    warnings.filterwarnings("ignore", "The 'alias' attribute with value", module="pydantic")
