"""numba's cache of compiled code, made to rebuild itself when it is damaged."""

import hashlib
import multiprocessing
import pickle
import sys
from contextlib import suppress
from functools import cache
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile


@cache
def _announce() -> None:
    """Once, to a person who would otherwise wonder at the wait."""
    if sys.stderr and sys.stderr.isatty() and multiprocessing.parent_process() is None:
        print(
            "kgrid: compiling the solver for this machine; later runs will not wait",
            file=sys.stderr,
        )


class CheckedCache(FunctionCache):
    """Each entry has a checksum: machine code with a changed byte could crash, or give a wrong K."""

    def __init__(self, function: Any, name: str, digest: str) -> None:
        super().__init__(function)
        # Files of its own for each kernel: processes that share an index can mix up its entries.
        files = self._cache_file = IndexDataCacheFile(
            self._cache_path, f"{name}.{sys.implementation.cache_tag}", digest
        )
        save, load = files._save_data, files._load_data

        def seal(content: bytes) -> bytes:
            # numba writes the index first and reuses the data file's name, so after a failed write
            # a new index points to old code. With the source's digest in it, the seal then breaks.
            return hashlib.sha256(digest.encode() + content).digest()

        def save_sealed(name: str, data: Any) -> None:
            content = files._dump(data)
            save(name, (seal(content), content))

        def load_sealed(name: str) -> Any:
            stored, content = load(name)
            if seal(content) != stored:
                raise ValueError("the checksum differs")
            return pickle.loads(content)

        files._save_data, files._load_data = save_sealed, load_sealed

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            found = super().load_overload(signature, context)
        except Exception:  # unpickling damaged bytes can raise anything
            with suppress(OSError):
                self.flush()
            found = None
        if found is None:
            _announce()
        return found

    def _index_key(self, signature: Any, generator: Any) -> Any:
        return signature, generator.magic_tuple()  # the name and the digest say all the rest

    def save_overload(self, signature: Any, data: Any) -> None:
        with suppress(Exception):  # a full disk, or an index that could not be flushed
            super().save_overload(signature, data)
