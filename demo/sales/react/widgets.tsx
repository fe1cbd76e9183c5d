import type { ReactNode } from 'react';
import { barsOf, changeLabel, pieOf, type Point } from '../analyst.js';
import { money } from '../data.js';

interface ChartProps {
  title: string;
  points: Point[];
}

export const Row = ({ children }: { children?: ReactNode }): ReactNode => (
  <div className="row">{children}</div>
);

export const Metric = ({
  label,
  value,
  change,
}: {
  label: string;
  value: string;
  change?: number;
}): ReactNode => (
  <div className="tile metric">
    <small>{label}</small>
    <strong>{value}</strong>
    {change !== undefined && <span className={change < 0 ? 'down' : 'up'}>{changeLabel(change)}</span>}
  </div>
);

export function PieChart({ title, points }: ChartProps): ReactNode {
  const { total, background, legend } = pieOf(points);
  return (
    <figure className="tile pie">
      <figcaption>{title}</figcaption>
      <div className="ring" style={{ background }}>
        <b>{total}</b>
      </div>
      <ul>
        {legend.map(({ label, amount, colour }, index) => (
          <li key={index}>
            <i style={{ background: colour }} />
            {label} <b>{amount}</b>
          </li>
        ))}
      </ul>
    </figure>
  );
}

export const BarChart = ({ title, points }: ChartProps): ReactNode => (
  <figure className="tile bars">
    <figcaption>{title}</figcaption>
    <ul>
      {barsOf(points).map(({ label, amount, height }, index) => (
        <li key={index}>
          <b>{amount}</b>
          <i style={{ height }} />
          {label}
        </li>
      ))}
    </ul>
  </figure>
);

export const Deal = (deal: { company: string; value: number; stage: string; chance: number }): ReactNode => (
  <div className="tile deal">
    <b>{deal.company}</b>
    <strong>{money(deal.value)}</strong>
    <progress max={100} value={deal.chance} aria-label="Chance of closing" />
    <small>
      {deal.stage} · {deal.chance}%
    </small>
  </div>
);
