import mermaid from 'mermaid';
import type { DrawDiagram } from '../components/diagrams';

// A bundle of its own, which a page loads only when it meets a diagram.

const FONT_SIZE = 14;
let drawn = 0;

const draw: DrawDiagram = async (source, dark) => {
  const { fontFamily } = getComputedStyle(document.body);
  mermaid.initialize({
    startOnLoad: false,
    securityLevel: 'strict',
    suppressErrorRendering: true,
    theme: dark ? 'dark' : 'neutral',
    htmlLabels: false,
    fontFamily,
    themeVariables: { fontFamily, fontSize: `${FONT_SIZE}px` },
  });
  // The page's policy blocks the diagram's own style sheet while it is measured, so the element that it is measured in has its font.
  const measuring = document.body.appendChild(document.createElement('div'));
  measuring.className = 'diagram-measuring';
  Object.assign(measuring.style, {
    position: 'fixed',
    visibility: 'hidden',
    width: '800px',
    fontSize: `${FONT_SIZE}px`,
    lineHeight: 'normal',
  });
  try {
    const { svg } = await mermaid.render(`diagram-${++drawn}`, source, measuring);
    const root = new DOMParser().parseFromString(svg, 'text/html').querySelector('svg');
    const [, , width = '800', height = '600'] = root?.getAttribute('viewBox')?.split(' ') ?? [];
    root?.setAttribute('width', width);
    root?.setAttribute('height', height);
    return root ? new XMLSerializer().serializeToString(root) : svg;
  } finally {
    measuring.remove();
  }
};

window.drawDiagram = draw;
