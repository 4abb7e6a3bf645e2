"""From a file to clean text: the one place that unpacks and decodes what users saved."""

import codecs
import collections
import contextlib
import gzip
import io
import logging
import re
import unicodedata
import zlib
from collections.abc import Iterator
from typing import IO

from games.errors import InputError
from games.limits import MAX_FILE_BYTES
from games.storage import PathLike

log = logging.getLogger("adversary")

GZIP_MAGIC = b"\x1f\x8b"
_MARKS = (  # UTF-32 first: its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)["']""")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}
_INVISIBLE = re.compile("[\ufeff\u200b\u2060]")
_ODD_SPACE = re.compile("[\u00a0\u2007\u2009\u202f\u3000]")


@contextlib.contextmanager
def located(place: object) -> Iterator[None]:
    """Put a file's name, or a line, in front of the input errors raised inside."""
    try:
        yield
    except InputError as error:
        message = str(error)
        error.args = (f"{place}{', ' if message.startswith('line ') else ': '}{message}",)
        raise


def read_bytes(path: PathLike, limit: int = MAX_FILE_BYTES) -> bytes:
    """A file's content, unpacked if it is gzipped."""
    try:
        with open(path, "rb") as file:
            if file.seekable() and file.seek(0, io.SEEK_END) > limit:
                raise _too_large(limit)
            if file.seekable():
                file.seek(0)
            return unpack(read_bounded(file, limit), limit)
    except FileNotFoundError:
        raise InputError("there is no such file; check the name and the folder.") from None
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}. Give a readable file.") from None


def unpack(data: bytes, limit: int = MAX_FILE_BYTES) -> bytes:
    if not data.startswith(GZIP_MAGIC):
        return data
    try:
        with gzip.open(io.BytesIO(data)) as file:  # measure first, so that a bomb takes no memory
            if file.seek(limit + 1) > limit:
                raise _too_large(limit)
        return gzip.decompress(data)
    except (EOFError, OSError, zlib.error):
        raise InputError("the gzip data is truncated or damaged; copy the file again.") from None


def read_bounded(file: IO[bytes], limit: int = MAX_FILE_BYTES) -> bytes:
    whole = io.BytesIO()
    while chunk := file.read(2**20):
        whole.write(chunk)
        if whole.tell() > limit:
            raise _too_large(limit)
    return whole.getvalue()


def read_text(path: PathLike, limit: int = MAX_FILE_BYTES) -> str:
    return decode(read_bytes(path, limit), str(path))


def decode(data: bytes, source: str = "the input") -> str:
    """Text with plain line ends and spaces, whatever the encoding was."""
    encoding = _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"the encoding {encoding!r} is unknown; save the file as UTF-8.") from None
    except ValueError:
        if encoding:
            raise InputError(f"the text is truncated or is not {encoding}; save the file as UTF-8.") from None
        # Byte by byte, so that a name is the same in the parts of a file that are UTF-8 and those that are
        # not. In another code page names stay different, and only their spelling is wrong.
        text = data.decode("utf-8", "surrogateescape").translate(_WINDOWS_1252)
        log.warning("%s is not UTF-8, and is read as Windows-1252. If names look odd, save it as UTF-8.", source)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"line {line}: it holds the control character {control[0]!r}; save it as plain text.")
    if "```" in text:  # copied out of a Markdown page
        text = re.sub(r"(?m)^```[\w-]*[ \t]*$", "", text)
    if not text.isascii():
        text = _ODD_SPACE.sub(" ", _INVISIBLE.sub("", text))
        if not unicodedata.is_normalized("NFC", text):
            _note_two_spellings(text, source)
            text = unicodedata.normalize("NFC", text)
    return text


def _note_two_spellings(text: str, source: str) -> None:
    words = set(re.findall(r"[\w\x80-\U0010ffff]+", text))
    forms = collections.Counter(unicodedata.normalize("NFC", word) for word in words)
    if twice := sorted(word for word, spellings in forms.items() if spellings > 1):
        log.warning(
            "In %s, two spellings of %r differ only in their Unicode form, and are taken as one name.", source, twice[0]
        )


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head.count(0) * 4 > len(head) > 1:  # wide characters without a mark
        width = 32 if head[1:3] == b"\0\0" else 16
        return f"utf-{width}-{'be' if head[0] == 0 else 'le'}"
    declared = _DECLARED.match(head)
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return None


def _too_large(limit: int) -> InputError:
    return InputError(
        f"the file is over the limit of {limit // 2**20} MiB, unpacked. Split it; graph6 of any length "
        "can be piped to standard input."
    )
