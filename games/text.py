"""From a file to clean text: the one place that unpacks and decodes what users saved."""

import codecs
import collections
import contextlib
import importlib
import io
import logging
import re
import unicodedata
import zlib
from collections.abc import Iterator
from contextvars import ContextVar
from typing import IO

from games.errors import InputError
from games.limits import MAX_FILE_BYTES
from games.storage import PathLike

log = logging.getLogger("adversary")

GZIP_MAGIC = b"\x1f\x8b"
_PACKED = {"gzip": GZIP_MAGIC, "bz2": rb"BZh[1-9](1AY&SY|\x17rE8P)", "lzma": rb"\xfd7zXZ\0"}  # by the module for each
_UNPACK, _EXPORT = "Unpack it, and give the plain text within.", "Export it as plain text."
_NO_TEXT = (  # how it begins, what it is, and the way out
    (rb"PK\x03\x04.*(xl/|opendocument\.spreadsheet)", "a spreadsheet", "Save it as CSV."),
    (rb"PK\x03\x04.*(word/|opendocument\.text)|\{\\rtf1", "a word processor's document", _EXPORT),
    (rb"\xd0\xcf\x11\xe0", "a spreadsheet or document of Microsoft Office", "Save it as CSV or plain text."),
    (rb"PK\x03\x04.{26}[^\0]*\.npy|\x93NUMPY", "a binary file of NumPy", "Write it with numpy.savetxt."),
    (rb"PK(\x03\x04|\x05\x06)", "a zip archive", _UNPACK),
    (rb".{257}ustar(\x0000|  \0)", "a tar archive", _UNPACK),
    (rb"7z\xbc\xaf|Rar!\x1a", "an archive of 7-Zip or RAR", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "packed with Zstandard (zstd)", _UNPACK),
    (rb"\x04\x22\x4d\x18|\x1f\x9d|\x5d\0\0[\0\x80]..\xff{7}|LZIP\x01", "packed with lz4, compress or lzma", _UNPACK),
    (b"|".join(_PACKED.values()), "packed with gzip, bzip2 or xz", _UNPACK),
    (rb"%PDF-\d|%!PS", "a PDF or PostScript document", "Copy the text out of it."),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "a picture", "Type what it shows as plain text."),
    (rb"\x80[\x02-\x05]", "a Python pickle, which is never loaded", _EXPORT),
    (rb"MATLAB \d\.\d MAT-file", "a binary file of MATLAB", "Write it with writematrix."),
    (rb"RD[XA][23]\n|X\n\0\0\0", "a binary file of R", "Write it with write.csv."),
    (rb"\x89HDF|PAR1\x15|ARROW1\0|SQLite format 3\0", "an HDF5, Parquet, Arrow or SQLite file", "Export it as CSV."),
    (rb">>(planar|edge|multi)_code", "a binary planar_code, edge_code or multi_code", "Write graph6 (plantri -g)."),
)
_MARKS = (  # UTF-32 first: its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)["']""")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_ODD_BREAKS = "\v\f\x85\u2028\u2029"
_ODD_BREAK = re.compile(rf'("(?:\\.|[^"\\\n])*+")|(?<=\n)\f|[{_ODD_BREAKS}](?=\n)|([{_ODD_BREAKS}])')
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}
_INVISIBLE = re.compile("[\ufeff\u200b\u2060]")
_ODD_SPACE = re.compile("[\u00a0\u2007\u2009\u202f\u3000]")


_withheld: ContextVar[list[str] | None] = ContextVar("withheld", default=None)


def _passes(record: logging.LogRecord) -> bool:
    if (notices := _withheld.get()) is not None:
        notices.append(record.getMessage())
    return notices is None


log.addFilter(_passes)


@contextlib.contextmanager
def notices_kept_in(notices: list[str]) -> Iterator[None]:
    """They are not logged. This is for a caller that reads the same text again and again."""
    token = _withheld.set(notices)
    try:
        yield
    finally:
        _withheld.reset(token)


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
    """A file's content, unpacked if it is gzipped. A proof is bzip2, and stays packed."""
    try:
        with open(path, "rb") as file:
            if file.seekable() and file.seek(0, io.SEEK_END) > limit:
                raise _too_large(limit)
            if file.seekable():
                file.seek(0)
            data = read_bounded(file, limit)
        return unpack(data, limit) if data.startswith(GZIP_MAGIC) else data
    except FileNotFoundError:
        raise InputError("there is no such file; check the name and the folder.") from None
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}. Give a readable file.") from None


def unpack(data: bytes, limit: int = MAX_FILE_BYTES) -> bytes:
    """What gzip, bzip2 or xz has packed; other data as it is."""
    name = next((name for name, magic in _PACKED.items() if re.match(magic, data)), None)
    if name is None:
        return data
    title = {"bz2": "bzip2", "lzma": "xz"}.get(name, name)
    try:
        module = importlib.import_module(name)
    except ImportError:
        raise InputError(f"it is packed with {title}, for which this Python has no module. {_UNPACK}") from None
    try:
        with module.open(io.BytesIO(data)) as file:  # measure first, so that a bomb takes no memory
            if file.seek(limit + 1) > limit:
                raise _too_large(limit)
            file.seek(0)
            return bytes(file.read())
    except (EOFError, OSError, getattr(module, "LZMAError", zlib.error)):
        raise InputError(f"the {title} data is truncated or damaged; copy the file again.") from None


def read_bounded(file: IO[bytes], limit: int = MAX_FILE_BYTES) -> bytes:
    whole = io.BytesIO()
    while chunk := file.read(2**20):
        whole.write(chunk)
        if whole.tell() > limit:
            raise _too_large(limit)
    return whole.getvalue()


def read_text(path: PathLike, limit: int = MAX_FILE_BYTES, *, keep_odd_breaks: bool = False) -> str:
    return decode(unpack(read_bytes(path, limit), limit), str(path), keep_odd_breaks=keep_odd_breaks)


def decode(data: bytes, source: str = "the input", *, keep_odd_breaks: bool = False) -> str:
    """Text with plain line ends and spaces, whatever the encoding was. Rule files judge odd breaks themselves."""
    for magic, kind, way_out in _NO_TEXT:
        if re.match(magic, data[:10_000], re.DOTALL):
            raise InputError(f"it is {kind}, and not plain text. {way_out}")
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
    if not keep_odd_breaks and any(mark in text for mark in _ODD_BREAKS):  # within quotes, one is part of a name
        text = _ODD_BREAK.sub(lambda found: found[1] or "\n" * bool(found[2]), text)
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"line {line}: it holds the control character {control[0]!r}, as a binary file does; save it as plain text."
        )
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
