import { type JSX, render } from 'preact';

/** A function that draws the page: once per turn, since a render can itself ask for another. */
export function createRenderer(content: () => JSX.Element | undefined): () => void {
  let scheduled = false;
  const draw = (): void => {
    if (scheduled) return;
    scheduled = true;
    queueMicrotask(() => {
      scheduled = false;
      const page = document.getElementById('page');
      if (page) render(content(), page);
    });
  };
  // Keeps "5 min ago" true.
  setInterval(draw, 60_000);
  // Diagrams are images, and have to be drawn again for another theme.
  new MutationObserver(draw).observe(document.body, { attributeFilter: ['class'] });
  return draw;
}
