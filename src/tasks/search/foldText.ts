const LETTERS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ı: 'i',
  ς: 'σ',
  '’': "'",
};

/** Text as it is compared: in small letters and without accents. The marks that voice kana are no accents, and stay. */
export function fold(text: string): string {
  return text.toLowerCase().replace(/[\x80-\uffff]+/g, (run) =>
    run
      .normalize('NFKD')
      .replace(/[\u0300-\u036f]/g, '')
      .normalize('NFC')
      .toLowerCase()
      .replace(/[ßæœøłđðþıς’]/g, (letter) => LETTERS[letter] ?? letter),
  );
}

/** Scripts that are written without spaces, in which a word can start anywhere. */
export const UNSPACED =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Hangul}ー]/u;

export function isLetter(character: string | undefined): boolean {
  if (character === undefined) return false;
  if (character < '\x80') return (character >= 'a' && character <= 'z') || (character >= '0' && character <= '9');
  return /[\p{L}\p{N}\p{M}]/u.test(character) && !UNSPACED.test(character);
}
