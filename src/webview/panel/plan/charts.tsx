import type { ComponentChildren, JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { shorten } from '../../../basics/text';
import type { Velocity } from '../../../tasks/planning/burndown';
import type { TimeboxCard } from '../../panelProtocol';
import { useSize } from '../parts';
import { shortDate } from './dates';

const PAD = { left: 32, right: 18, top: 10, bottom: 22 };

interface Scales {
  /** From 0 to 1 across the plot. */
  x: (fraction: number) => number;
  y: (value: number) => number;
  width: number;
}

interface ChartProps {
  label: string;
  most: number;
  height: number;
  legend: Record<string, string>;
  children: (scales: Scales) => ComponentChildren;
}

function Chart({ label, most, height, legend, children }: ChartProps): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const width = Math.max(0, useSize(frame).width - PAD.left - PAD.right);
  const power = 10 ** Math.floor(Math.log10(Math.max(1, most / 4)));
  const step = power * ([1, 2, 5].find((each) => each * power * 4 >= most) ?? 10);
  const ticks = Array.from({ length: Math.max(1, Math.ceil(most / step)) + 1 }, (_, index) => index * step);
  const y = (value: number): number => height - PAD.bottom - (value / (ticks.at(-1) ?? 1)) * (height - PAD.top - PAD.bottom);
  return (
    <div ref={frame} class="chart">
      <svg height={height} role="img" aria-label={label}>
        {ticks.map((tick) => (
          <g key={tick}>
            <path class="grid" d={`M${PAD.left} ${y(tick)}h${width}`} />
            <text x={PAD.left - 6} y={y(tick) + 4} text-anchor="end">
              {tick}
            </text>
          </g>
        ))}
        {children({ x: (fraction) => PAD.left + fraction * width, y, width })}
      </svg>
      <ul class="legend">
        {Object.entries(legend).map(([kind, text]) => (
          <li key={kind}>
            <svg width="18" height="8" aria-hidden="true">
              <path class={`key ${kind}`} d="M0 4H18" />
            </svg>
            {text}
          </li>
        ))}
      </ul>
    </div>
  );
}

export function BurndownChart({
  burndown: { days, committed, unit },
}: {
  burndown: NonNullable<TimeboxCard['burndown']>;
}): JSX.Element {
  const points = [{ date: '', ideal: committed, scope: committed, remaining: committed }, ...days];
  const told = ({ date, remaining, scope }: (typeof points)[number]): string =>
    `${date ? shortDate(date) : 'Start'}: ${remaining} of ${scope} ${unit} left`;
  const lived = points.filter(({ remaining }) => remaining !== undefined);
  return (
    <Chart
      label={`Burndown. ${lived.map(told).join('. ')}`}
      most={Math.max(...points.map(({ scope = 0 }) => scope))}
      height={190}
      legend={{ remaining: `Remaining ${unit}`, scope: 'Scope', ideal: 'Ideal' }}
    >
      {({ x, y, width }) => {
        const at = (index: number): number => x(index / days.length);
        const line = (key: 'ideal' | 'scope' | 'remaining'): string =>
          (key === 'ideal' ? points : lived)
            .map((point, index) => `${index ? 'L' : 'M'}${at(index)} ${y(point[key] ?? 0)}`)
            .join('');
        const every = Math.ceil(points.length / Math.max(2, width / 64));
        return (
          <>
            <path class="area" d={`${line('remaining')}V${y(0)}H${at(0)}z`} />
            {(['ideal', 'scope', 'remaining'] as const).map((key) => (
              <path key={key} class={key} d={line(key)} />
            ))}
            {lived.map((point, index) => (
              <circle key={index} cx={at(index)} cy={y(point.remaining ?? 0)} r="3">
                <title>{told(point)}</title>
              </circle>
            ))}
            {points.map(
              ({ date }, index) =>
                index % every === 0 && (
                  <text key={index} x={at(index)} y={y(0) + 16} text-anchor="middle">
                    {date ? shortDate(date) : 'Start'}
                  </text>
                ),
            )}
          </>
        );
      }}
    </Chart>
  );
}

export function VelocityChart({ velocity: { sprints, unit } }: { velocity: Velocity }): JSX.Element {
  const told = ({ title, committed, completed }: Velocity['sprints'][number]): string =>
    `${title}: ${completed} ${unit} completed, ${committed} committed`;
  const most = Math.max(...sprints.flatMap(({ committed, completed }) => [committed, completed]));
  return (
    <Chart
      label={`Velocity. ${sprints.map(told).join('. ')}`}
      most={most}
      height={150}
      legend={{ committed: 'Committed', completed: 'Completed' }}
    >
      {({ x, y, width }) =>
        sprints.map((sprint, index) => {
          const [middle, bar] = [x((index + 0.5) / sprints.length), Math.min(24, width / sprints.length / 3)];
          return (
            <g key={sprint.id}>
              <title>{told(sprint)}</title>
              {(['committed', 'completed'] as const).map((key, side) => (
                <rect
                  key={key}
                  class={key}
                  x={side ? middle + 1 : middle - bar - 1}
                  y={y(sprint[key])}
                  width={bar}
                  height={y(0) - y(sprint[key])}
                  rx="2"
                />
              ))}
              <text x={middle} y={y(0) + 16} text-anchor="middle">
                {width / sprints.length < 56 ? sprint.id : shorten(sprint.title, Math.floor(width / sprints.length / 7))}
              </text>
            </g>
          );
        })
      }
    </Chart>
  );
}
