"""Comparing the names of places, however they are spelt."""

import re
import unicodedata
from functools import lru_cache

# Ukraine's official romanisation, with the letters that other Cyrillic alphabets add.
_CYRILLIC = (
    "а=a б=b в=v г=h ґ=g д=d е=e є=ie ж=zh з=z и=y і=i ї=i й=i к=k л=l м=m н=n о=o п=p р=r с=s т=t у=u "
    "ф=f х=kh ц=ts ч=ch ш=sh щ=shch ь= ю=iu я=ia ё=e ъ= ы=y э=e ў=u ј=j љ=lj њ=nj ђ=d ћ=c џ=dz"
)
# Latin letters that Unicode does not part into a plain letter and an accent.
_LATIN = "ł=l ø=o đ=d ð=d þ=th æ=ae œ=oe ı=i ħ=h ə=e ʻ= ʼ= ʹ= ʿ= ʾ="
PLAIN_LETTERS = dict(pair.split("=") for pair in f"{_CYRILLIC} {_LATIN}".split())
_PLAIN = str.maketrans(PLAIN_LETTERS)
FIRST_LETTERS = {"є": "ye", "ї": "yi", "й": "y", "ю": "yu", "я": "ya"}
_FIRST_LETTER = re.compile(r"(?<![\w'’`])[єїйюя]")
_SAINT = re.compile(r"\b(?:sainte?|sankt|ste)\b")
_ACCENTS = re.compile("[\u0300-\u036f]")
_PUNCTUATION = re.compile(r"[\x00-/:-@\[-`{-\xbf\u2000-\u206f\u30fb]")


@lru_cache(maxsize=1 << 16)
def name_key(name: str) -> str:
    """What is left of a name without case, accents, spaces and punctuation, with Cyrillic romanised.

    "Київ" and "KYIV" give the same key, as do "Łódź" and "lodz", or "St. John's" and "Saint Johns".
    """
    text = name.casefold()
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("зг", "zgh")
        text = _FIRST_LETTER.sub(lambda letter: FIRST_LETTERS[letter[0]], text).translate(_PLAIN)
        text = _ACCENTS.sub("", unicodedata.normalize("NFD", text)).translate(_PLAIN)
    return _PUNCTUATION.sub("", _SAINT.sub("st", text))
