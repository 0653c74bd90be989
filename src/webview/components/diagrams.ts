import { messageOf } from '../../basics/errors';

/** Gives SVG. */
export type DrawDiagram = (source: string, dark: boolean) => Promise<string>;

declare global {
  interface Window {
    drawDiagram?: DrawDiagram;
  }
}

const ownScript = document.currentScript as HTMLScriptElement;
let loading: Promise<unknown> | undefined;

function load(): Promise<unknown> {
  return (loading ??= new Promise((resolve, reject) => {
    const src = new URL('diagrams.js', ownScript.src).href;
    const onerror = (): void => reject(new Error('Mermaid could not be loaded.'));
    document.head.append(
      Object.assign(document.createElement('script'), { src, nonce: ownScript.nonce, onload: resolve, onerror }),
    );
  }));
}

export const isDark = (): boolean => getComputedStyle(document.body).colorScheme === 'dark';

/** The diagram is shown as an image, in which no script runs, no link works and nothing loads. */
export async function showDiagram(block: HTMLElement): Promise<void> {
  const source = block.textContent ?? '';
  try {
    await load();
    const svg = (await window.drawDiagram?.(source, isDark())) ?? '';
    const src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
    block.replaceWith(Object.assign(document.createElement('img'), { src, className: 'diagram', alt: `Diagram: ${source}` }));
  } catch (error) {
    const textContent = `This diagram cannot be drawn: ${messageOf(error).split('\n')[0]?.replace(/:$/, '.')}`;
    block.after(Object.assign(document.createElement('p'), { className: 'hint', textContent }));
  }
}
