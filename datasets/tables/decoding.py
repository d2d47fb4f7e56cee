"""Text in any usual encoding, turned into UTF-8 with plain line ends."""

import codecs
import re
from dataclasses import replace

from loadatlas.datasets.sources import LONG_LINE, MOST_LINE_BYTES, NETCDF_MARKS, Source

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SET_ENCODING = 'Save it as UTF-8, or set encoding = "{0}" (--encoding {0}) if that is right.'
_WORD_WITH_HIGH_BYTES = re.compile(rb"(?<![A-Za-z])[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*")
_SIGNS = "°±²·«»–—‘’“”„…№€µ§\xa0"
# Lower case, Title or UPPER, a unit such as МПа; Ukrainian is often typed with a Latin i.
_CYRILLIC_WORD = re.compile(r"(?=.*[А-яІіЇїЄє])([А-ЯІЇЄҐЁI]?[а-яіїєґёi]*|[А-ЯІЇЄҐЁI]+|[кгМГ](Па|Н))")
_WESTERN_WORD = re.compile(r"(?!.*[^A-Za-z]{3})[A-Za-zÀ-ÿŠšŽžŒœº]+(?:(?<=[mt])³)?")
# A code page is believed if all the letters that it gives belong to one language.
_ALPHABETS = {
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "iso8859-2": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž"),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
    "cp1254": ("çğıi̇öşü",),
}
# Scripts of two bytes to a sign show by the words for date, temperature, wind or snow.
_WORDS = {
    "cp932": ("年月日", "気温", "風速", "積雪"),
    "gb18030": ("日期", "气温", "风速", "积雪"),
    "cp950": ("日期", "氣溫", "風速"),
    "cp949": ("일시", "기온", "풍속", "적설"),
}
_FEWEST_WORDS = 3


def decoded(source: Source, encoding: str | None = None) -> Source:
    """Text as UTF-8; a workbook or Parquet file as it is. Other binary data and endless lines are refused."""
    if source.is_workbook or source.is_parquet:
        return source
    data = source.data
    if data.startswith(NETCDF_MARKS):
        raise source.error("this is NetCDF, not a table. Make one with `loadatlas read FILE > table.csv`.")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding) or _unmarked(data)
    if encoding is not None:
        data = _recoded(source, encoding)
    elif not data.isascii() and b"\0" not in data:
        data = _from_unknown(source)
    text = source if data is source.data else replace(source, data=data)
    _check_text(text)
    return text


def with_line_feeds(source: Source) -> Source:
    """Decoded text with one kind of line end."""
    data = source.data
    if source.is_workbook or source.is_parquet or b"\r" not in data:
        return source
    data = data.replace(b"\r\n", b"\n")
    # What is left comes from old Macs, or from line ends that were converted twice.
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return replace(source, data=data.removesuffix(b"\x1a"))


def _unmarked(data: bytes) -> str | None:
    """UTF-16 without a mark shows by the zero byte in each digit and separator."""
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > min(len(data), 400) // 10 and min(even, odd) == 0:
        return "utf-16-le" if odd else "utf-16-be"
    return None


def _recoded(source: Source, encoding: str) -> bytes:
    try:
        return source.data.decode(encoding).encode()
    except UnicodeError as error:
        cause = f"not valid {encoding} text: the file is cut short, corrupt or in another encoding."
        line = source.line_at(getattr(error, "start", 0))
        raise source.error(f"{cause} Save it as UTF-8, or set encoding (--encoding).", line) from None


def _from_unknown(source: Source) -> bytes:
    try:
        source.data.decode()
    except UnicodeDecodeError as error:
        return _recoded(source, _code_page(source, error.start))
    return source.data


def _code_page(source: Source, first_bad: int) -> str:
    """The code page that turns the bytes into words."""
    sample = source.data[max(0, first_bad - 2**16) : first_bad + 2**16]
    words = set(_WORD_WITH_HIGH_BYTES.findall(sample))
    line = source.line_at(first_bad)
    for encoding, known in _WORDS.items():
        if any(word.encode(encoding) in sample for word in known):
            return encoding
    if sum(word.decode(errors="ignore").encode() == word for word in words) * 2 >= len(words):
        cause = "a byte is not UTF-8, though other text is: the file is cut short or mixes encodings."
        raise source.error(f"{cause} Retype the line, or set encoding (--encoding).", line)
    shares = {
        "cp1251": _share_of_words(words, "cp1251", _CYRILLIC_WORD),
        "cp1252": _share_of_words(words, "cp1252", _WESTERN_WORD),
    }
    best = max(shares, key=shares.__getitem__)
    if shares[best] >= 0.75:
        return best
    fitting = [encoding for encoding in _ALPHABETS if _is_one_language(words, encoding)]
    readings = {b" ".join(words).decode(encoding) for encoding in fitting}
    if len(readings) == 1 and len(words) >= _FEWEST_WORDS:
        return fitting[0]
    from charset_normalizer import from_bytes

    guess = None if fitting else from_bytes(sample).best()
    remedy = _SET_ENCODING.format(guess.encoding if guess else (*fitting, best)[0])
    raise source.error(f"the text is not UTF-8, and its encoding is not clear. {remedy}", line)


def _is_one_language(words: set[bytes], encoding: str) -> bool:
    text = b" ".join(words).decode(encoding, "replace").lower()
    letters = {letter for letter in text if not letter.isascii() and letter not in _SIGNS}
    return bool(re.search("[a-z]", text)) and any(letters <= set(each) for each in _ALPHABETS[encoding])


def _share_of_words(words: set[bytes], encoding: str, pattern: re.Pattern[str]) -> float:
    parts = [part for word in words for part in re.split(f"[{_SIGNS}]", word.decode(encoding, "replace"))]
    parts = [part for part in parts if not part.isascii()]
    return sum(bool(pattern.fullmatch(part)) for part in parts) / len(parts) if parts else 1.0


def _check_text(source: Source) -> None:
    data = source.data
    if not data or data.isspace():
        raise source.error("the file is empty. Export or download it again.")
    if (zero := data.find(b"\0")) >= 0:
        cause = "a zero byte: the file is corrupt, or it is not text, Excel, Parquet, gzip or zip."
        raise source.error(f"{cause} Export it again as CSV.", source.line_at(zero))
    start = 0
    while len(data) - start > MOST_LINE_BYTES:
        stop = start + MOST_LINE_BYTES + 1
        end = data.rfind(b"\n", start, stop)
        end = end if end >= 0 else data.rfind(b"\r", start, stop)
        if end < 0:
            raise source.error(LONG_LINE, source.line_at(start))
        start = end + 1
