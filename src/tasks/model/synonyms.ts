import type { Priority, State } from './task';

// What people and other tools call the states and priorities. All are compared by `squeeze`.

export const squeeze = (word: string): string => word.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '') || word;

/** The common words are known without their accents too. */
const unaccented = (word: string): string => squeeze(word.normalize('NFD'));

function lookup<Name extends string>(table: Record<Name, string>): (typed: string) => Name | undefined {
  const names = Object.keys(table) as Name[];
  const meanings = new Map(
    names.flatMap((name) => [name, ...table[name].split(/\s+/)].map((word) => [unaccented(word), name] as const)),
  );
  return (typed) => meanings.get(typed) ?? meanings.get(unaccented(typed));
}

/** Work that is put aside. It is blocked, but nobody is asked to do anything about it. */
const PARKED = `deferred postponed parked later shelved backburner zurückgestellt verschoben reporté différé aplazado pospuesto
  adiado rinviato uitgesteld odłożone отложено 延期 已延期 推迟 搁置 보류`;

const parked = lookup({ parked: PARKED });

export const isParked = (typed: string): boolean => parked(typed) !== undefined;

/** English, then German, French, Spanish, Portuguese, Italian, Dutch, Polish, Swedish, Russian, Chinese, Japanese and Korean. */
export const stateMeant = lookup<State>({
  draft: `idea ideas proposed icebox someday wishlist entwurf idee brouillon borrador rascunho ideia bozza szkic utkast
    черновик 草稿 下書き 초안`,
  todo: `open new pending backlog ready planned notstarted notyetstarted next upnext
    offen neu zuerledigen zutun geplant bereit àfaire ouvert nouveau porhacer pendiente abierto nuevo afazer parafazer pendente
    aberto dafare aperto tedoen dozrobienia attgöra квыполнению сделать открыто 待办 待辦 待处理 待處理 未开始 未開始 未着手 未対応 할일 해야할일`,
  'in-progress': `wip doing started active ongoing working indevelopment inwork underway
    inarbeit inbearbeitung encours encurso enprogreso enproceso emandamento emprogresso fazendo incorso bezig inuitvoering
    wtoku wtrakcie pågår pågående вработе впроцессе 进行中 進行中 处理中 處理中 対応中 作業中 진행중`,
  blocked: `onhold hold waiting stuck failed ${PARKED}
    blockiert wartend bloqué enattente bloqueado bloqueada enespera emespera bloccato geblokkeerd zablokowane blockerad
    заблокировано 阻塞 已阻塞 保留 保留中 차단됨`,
  review: `inreview needsreview codereview readyforreview reviewing underreview awaitingreview pendingreview
    inprüfung prüfung zurprüfung enrevue àrelire enrevisión emrevisão inrevisione granskning напроверке 审核中 審核中 待审核 评审中
    レビュー中 검토중`,
  done: `complete completed closed finished resolved fixed implemented shipped delivered
    fertig erledigt abgeschlossen geschlossen terminé terminée fait fini fermé hecho terminado completado finalizado finalizada
    cerrado listo concluído feito fechado fatto completato chiuso klaar gereed afgerond voltooid gotowe zrobione zakończone klar
    klart готово выполнено завершено закрыто 完成 已完成 完了 完了済み 완료`,
  cancelled: `canceled wontdo wontfix willnotdo notplanned rejected abandoned dropped obsolete duplicate archived superseded declined
    discarded invalid notdoing removed deleted scrapped withdrawn abgebrochen verworfen storniert abgelehnt annulé abandonné rejeté cancelado cancelada descartado rechazado annullato
    geannuleerd anulowane avbruten отменено отменена 取消 已取消 キャンセル 中止 却下 취소 취소됨`,
});

export const priorityMeant = lookup<Priority>({
  critical: 'p0 urgent blocker highest veryhigh',
  high: 'p1 hi important major',
  medium: 'p2 med mid normal',
  low: 'p3 p4 lo minor lowest verylow trivial',
});
