"""Texts that keep their fixed words apart from what is put into them, so that they can be translated."""

from collections.abc import Iterable, Mapping


class Phrase(str):
    """An English text. ``template.format(**values)`` gives it, and a translated template gives another.

    A value is a number, a user's own text, which is a plain ``str``, or a further phrase.
    """

    template: str
    values: Mapping[str, object]


def phrase(template: str, /, **values: object) -> Phrase:
    text = Phrase(template.format(**values))
    text.template, text.values = template, values
    return text


def fixed(text: str) -> Phrase:
    """A fixed text of ours, as a value in another phrase."""
    return text if isinstance(text, Phrase) else phrase(text.replace("{", "{{").replace("}", "}}"))


def joined(texts: Iterable[str], separator: str = " ") -> Phrase:
    """Texts of ours, one after another."""
    values = {f"text{position}": fixed(text) for position, text in enumerate(texts)}
    return phrase(separator.join(f"{{{name}}}" for name in values), **values)
