"""The asyncio loop that runs on Qt's."""

import sys

from qasync import QEventLoop


class QtLoop(QEventLoop):  # type: ignore[misc]
    """qasync omits the generator hooks, without which an abandoned stream cannot close."""

    def run_forever(self) -> None:
        earlier = sys.get_asyncgen_hooks()
        sys.set_asyncgen_hooks(self._asyncgen_firstiter_hook, self._asyncgen_finalizer_hook)
        try:
            super().run_forever()
        finally:
            sys.set_asyncgen_hooks(*earlier)
