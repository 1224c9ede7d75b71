"""What the four indexes over a text share."""

from functools import partial
from typing import Generic, Protocol, Self, TypeVar, cast

from . import _native
from ._arguments import FilePath
from ._calls import Call, abandonable, long_call, releasing
from ._text import Text, TextLike, to_lasting_text


class Structure(Protocol):
    @staticmethod
    def load(
        text: _native.Text, path: FilePath, verify: bool, call: Call
    ) -> "Structure": ...
    def save(self, path: FilePath) -> None: ...
    def bytes(self) -> int: ...


S = TypeVar("S", bound=Structure)


class Index(Generic[S]):
    """A structure that keeps its text alive. It never changes, so threads can share it."""

    _native_type: type[S]
    _native: S
    _text: Text

    @classmethod
    @releasing
    def load(
        cls, path: FilePath, data: TextLike, *, verify: bool = True, threads: int = 1
    ) -> Self:
        """Maps a saved index, given the text that it was built over.

        The file must not be rewritten in place while the index lives. Saving to its
        name is fine.

        verify
            Check the checksums of the file and the text. Without that, damage or
            another text gives wrong answers, though never a crash.
        threads
            For queries over arrays.
        """
        text = to_lasting_text(data)
        load = partial(cls._native_type.load, text._native, path, bool(verify))
        index = cls.__new__(cls)
        index._native = cast(S, abandonable(load, long_call(threads)))
        index._text = text
        return index

    def save(self, path: FilePath) -> None:
        """Writes the index, without the text. The file appears whole or not at all."""
        abandonable(lambda _: self._native.save(path))

    @property
    def text(self) -> Text:
        """The text that the index was built over."""
        return self._text

    @property
    def nbytes(self) -> int:
        """The memory that the index takes, without the text."""
        return self._native.bytes()

    def __repr__(self) -> str:
        return (
            f"<sparsix.{type(self).__name__} of {self.nbytes} bytes over {self._text}>"
        )
