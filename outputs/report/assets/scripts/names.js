// Comparing names however they are spelt, by the rules of `name_key` in datasets/geography/names.py.

const plainLetters = (text) => text.replace(/[^\0-~]/g, (letter) => run.spelling.letters[letter] ?? letter);

function nameKey(name) {
  let text = name.toLowerCase();
  if (/[^\0-~]/.test(text)) {
    text = text.normalize("NFKC").replaceAll("ß", "ss").replaceAll("ς", "σ").replaceAll("зг", "zgh");
    text = text.replace(/(?<![\p{L}\p{N}_'’`])[єїйюя]/gu, (letter) => run.spelling.first_letters[letter]);
    text = plainLetters(
      plainLetters(text)
        .normalize("NFD")
        .replace(/[\u0300-\u036f]/g, ""),
    );
  }
  return text.replace(/\b(?:sainte?|sankt|ste)\b/g, "st").replace(/[\0-/:-@[-`{-\xbf\u2000-\u206f\u30fb]/g, "");
}

/** A key in which "Muenster" is also "Münster". */
const looseKey = (name) => nameKey(name).replace(/([aou])e/g, "$1");

/** A test of loose keys: they must hold every word of the query, in any order. */
function holdsWordsOf(query) {
  const words = query
    .split(/[\s,;/]+/)
    .flatMap((word) => word.split(/(?<=\p{L})-/u))
    .map(looseKey);
  return (key) => words.every((word) => key.includes(word));
}
