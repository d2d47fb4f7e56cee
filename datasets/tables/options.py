"""The settings that settle what a table's content leaves open."""

from dataclasses import dataclass

from loadatlas.datasets.errors import InputError

SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


@dataclass(frozen=True)
class TableOptions:
    """Whatever is None is found from the content."""

    sheet: str | int | None = None
    """A worksheet's name, or its number from 1."""
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    day_first: bool | None = None
    date_format: str | None = None
    """A ``strptime`` pattern, for dates in a rare spelling."""
    header_row: int | None = None
    """The line that holds the column names, from 1; 0 if there is none."""
    missing: tuple[str, ...] = ()
    """Further texts or numbers that mean "no value"."""
    zero: tuple[str, ...] = ()
    """Texts or numbers that mean zero, such as -1 for bare ground. Temperatures and directions keep them."""
    flag_column: str | None = None
    """The column whose text rejects the values in its row, if it is not called ``flag``."""
    good_flags: tuple[str, ...] = ()
    """Further flags that leave a value in."""

    def __post_init__(self) -> None:
        if self.separator is not None:
            separator = SEPARATOR_NAMES.get(self.separator, self.separator)
            if len(separator) != 1 or not separator.isascii() or separator in '"\r\n\0':
                raise InputError(f'separator must be one character, "tab" or "space", not "{separator}".')
            object.__setattr__(self, "separator", separator)
        if self.decimal not in (None, ".", ","):
            raise InputError(f'decimal must be "." or ",", not "{self.decimal}".')
        if self.encoding is not None:
            try:
                "a".encode(self.encoding)
            except (LookupError, ValueError):
                examples = "Usual ones are utf-8, utf-16, cp1251 and cp1252."
                raise InputError(f'the encoding "{self.encoding}" is not known. {examples}') from None
