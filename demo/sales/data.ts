/** Made-up figures of a made-up company, in thousands of dollars. */
export const SALES = {
  quarter: 'Q3',
  target: 1400,
  lastQuarter: 1185,
  winRate: 31,
  lastWinRate: 34,
  months: [
    { label: 'Apr', value: 362 },
    { label: 'May', value: 398 },
    { label: 'Jun', value: 425 },
    { label: 'Jul', value: 410 },
    { label: 'Aug', value: 468 },
    { label: 'Sep', value: 552 },
  ],
  regions: [
    { label: 'Americas', value: 655 },
    { label: 'Europe', value: 412 },
    { label: 'Asia Pacific', value: 268 },
    { label: 'Middle East', value: 95 },
  ],
  deals: [
    { company: 'Harbour Freightways', value: 180, stage: 'Negotiation', chance: 75 },
    { company: 'Juniper Clinics', value: 124, stage: 'Proposal', chance: 55 },
    { company: 'Tidewater Energy', value: 96, stage: 'Discovery', chance: 20 },
  ],
};

export type Sales = typeof SALES;

export const money = (thousands: number): string =>
  thousands < 1000 ? `$${Math.round(thousands)}k` : `$${(thousands / 1000).toFixed(2)}M`;
