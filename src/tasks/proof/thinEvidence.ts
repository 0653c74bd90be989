import { gist } from '../../basics/text';

// Evidence that says nothing. Short is not thin: "exit 0" and "12/12" are observations, in any language.

const wordSet = (words: string): Set<string> => new Set(words.trim().split(/\s+/));

/** Words that a criterion can do without and still be the same. */
const FILLER = wordSet(`
  a an the this that it its is are was be been has have had now should must shall will can does do and to of as i we
`);

const STOCK = wordSet(`
  done did ok okay k yes yep true good fine great right correct correctly properly lgtm complete completed finished ready
  implemented added fixed resolved addressed handled met satisfied holds verified checked confirmed tested validated reviewed
  works working worked pass passes passed passing success successful successfully expected required requested intended
  described looks seems all everything manually already criterion criteria requirement evidence proof see above code
  task acceptance work feature functionality implementation change changes made applied n na none todo tbd x trust me
  fertig erledigt geprüft getestet funktioniert ja hecho listo completado verificado funciona sí fait terminé vérifié oui
  feito pronto concluído sim fatto gedaan klaar klart gotowe zrobione tamam готово сделано проверено работает да
  完成 已完成 已 了 好 的 是 通过 完了 済み しま した し ま た 確認 はい 완료 확인 됨 완료됨 تم
`);

let segmenter: Intl.Segmenter | undefined;

/** Chinese, Japanese and Thai have no spaces between words, so those are found by dictionary. */
function wordsIn(text: string): string[] {
  const runs =
    text
      .normalize('NFKC')
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return runs.flatMap((run) => {
    if (!/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u.test(run)) return run;
    segmenter ??= new Intl.Segmenter(undefined, { granularity: 'word' });
    return [...segmenter.segment(run)].map(({ segment }) => segment);
  });
}

const stem = (word: string): string => word.replace(/(?<=.{3})(ing|ed|es|e|s)$/, '').replace(/(?<=.{3})s$/, '');

/** What is wrong with the evidence, as the end of a sentence. */
export function thinnessOf(criterion: string, evidence: string): string | undefined {
  const said = wordsIn(evidence.replace(/(?:#|\b(?:criterion|AC) ?#?)\d+/gi, ' '));
  const telling = said.filter((word) => !STOCK.has(word) && !FILLER.has(word));
  if (telling.length === 0) return `only says "${gist(evidence, 40)}"`;
  // Test runners print this before the title of a test, which may well be named after the criterion.
  if (/^\s*[✓✔]/.test(evidence)) return undefined;
  const asked = new Set(
    wordsIn(criterion)
      .filter((word) => !FILLER.has(word))
      .map(stem),
  );
  const stems = new Set(said.map(stem));
  const isRepeat = [...asked].every((word) => stems.has(word)) && telling.every((word) => asked.has(stem(word)));
  return isRepeat ? 'only repeats the criterion' : undefined;
}
